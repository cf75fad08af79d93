import type { Card } from "@fundline/pas";
import { ROUTINES } from "@fundline/platform";
import type { Day } from "@fundline/shared";

// The agency is invented. One fund expires with the year, and the other does not.
const FUNDS = [
  { program: "CDB", appropriation: "0162", year: "X", fiscalYear: "" },
  { program: "PHO", appropriation: "0163", year: "5", fiscalYear: "2025" },
];
const REGIONS = ["01", "05"];
const SUBASSIGNMENT = 900_000_000_00n;

export const PROJECTS = FUNDS.flatMap(({ program, year }) =>
  REGIONS.flatMap((region) =>
    Array.from({ length: 25 }, (_, at) => ({
      program,
      year,
      allotment: "A",
      region,
      area: "01",
      project: `${program}-${region}-${at + 1}`,
    })),
  ),
);

export const CONTRACTS = PROJECTS.slice(0, 20).map((paying, at) => ({
  paying,
  contract: `MA06${String(at + 1).padStart(7, "0")}`,
}));

export function csv(header: string, rows: readonly (readonly string[])[]): string {
  return [header, ...rows.map((row) => row.join(","))].map((line) => `${line}\n`).join("");
}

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
  areas: csv(
    "region,area,name",
    REGIONS.map((region) => [region, "01", `Area Office ${region}`]),
  ),
  appropriations: csv(
    "appropriation,year,fiscal_year,available_through,title",
    FUNDS.map((fund) => [
      fund.appropriation,
      fund.year,
      fund.fiscalYear,
      fund.fiscalYear,
      fund.program,
    ]),
  ),
  programs: csv(
    "program,name,appropriation,consumption,obligation_point,last_stage",
    FUNDS.map(({ program, appropriation }) => [
      program,
      program,
      appropriation,
      "reservation",
      "obligation",
      "contract",
    ]),
  ),
  contracts: csv(
    "contract,project_number,subsidy_type,units,program,year,project",
    CONTRACTS.map(({ contract, paying: { program, year, project } }) => [
      contract,
      "",
      "1",
      "100",
      program,
      year,
      project,
    ]),
  ),
};

/** Funds every area, and puts every project under contract. */
export function openingCards(date: Day): Card[] {
  const funding = FUNDS.flatMap(({ program, year }) => {
    const whole = { program, year, date, amount: SUBASSIGNMENT * BigInt(REGIONS.length) };
    const share = { ...whole, allotment: "A", amount: SUBASSIGNMENT };
    return [
      ...["010", "020", "030"].map((tac) => ({ ...whole, tac })),
      { ...whole, tac: "040", allotment: "A" },
      ...REGIONS.flatMap((region) => [
        { ...share, tac: "080", region },
        { ...share, tac: "082", region, area: "01" },
      ]),
    ];
  });
  const contracts = PROJECTS.map((place) => ({ ...place, tac: "176N", amount: 500_000_00n, date }));
  return [...funding, ...contracts];
}

/** A third of the payees have no bank account, and are paid by check. */
export const PAYEES = csv(
  "batch,tac,program,region,area,project,name,address,city,state,zip,routing,bank_account",
  PROJECTS.map(({ program, region, area, project }, at) => [
    "HN1",
    "701",
    program,
    region,
    area,
    project,
    `Grantee ${at + 1}`,
    `${at + 1} Main Street`,
    "Boston",
    "MA",
    "02222",
    ...(at % 3 === 0 ? ["", ""] : ["123456780", `${7000 + at}`]),
  ]),
);
