import type { Card } from "@fundline/pas";
import { ROUTINES } from "@fundline/platform";
import type { Day } from "@fundline/shared";
import {
  areasTable,
  BLOCK_GRANTS,
  CHICAGO,
  contractsTable,
  csv,
  fundingCards,
  payeesSheet,
  USUAL_TABLES,
} from "../../fixtures/dist/index.js";

// The agency is invented. One fund expires with the year, and the other does not.
const FUNDS = [BLOCK_GRANTS, { program: "PHO", year: "5" }];
const OFFICES = [{ region: "01", area: "01" }, CHICAGO];
const SUBASSIGNMENT = 900_000_000_00n;

export const PROJECTS = FUNDS.flatMap(({ program, year }) =>
  OFFICES.flatMap(({ region, area }) =>
    Array.from({ length: 25 }, (_, at) => ({
      program,
      year,
      allotment: "A",
      region,
      area,
      project: `${program}-${region}-${at + 1}`,
    })),
  ),
);

export const CONTRACTS = 20;

export const TABLES = {
  // A run started by the clock would be in one set of books and not in the other.
  routines: csv(
    "routine,scheduled,at,on",
    ROUTINES.map((routine) => [
      routine,
      "no",
      routine === "twice-daily" ? "10:00 14:00" : "18:00",
      routine === "weekly" ? "friday" : routine.endsWith("-end") ? "3" : "",
    ]),
  ),
  areas: areasTable(OFFICES),
  appropriations: `${USUAL_TABLES.appropriations}0163,5,2025,2025,Operating\n`,
  programs: `${USUAL_TABLES.programs}PHO,Operating,0163,reservation,obligation,contract\n`,
  contracts: contractsTable(PROJECTS.slice(0, CONTRACTS)),
};

/** Funds every area, and puts every project under contract. */
export function openingCards(date: Day): Card[] {
  const funding = FUNDS.flatMap((fund) => fundingCards(SUBASSIGNMENT, date, fund, OFFICES));
  const contracts = PROJECTS.map((place) => ({ ...place, tac: "176N", amount: 500_000_00n, date }));
  return [...funding, ...contracts];
}

/** A third of the payees have no bank account, and are paid by check. */
export const PAYEES = payeesSheet("HN1", PROJECTS, (at) => at % 3 !== 0);
