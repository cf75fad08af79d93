import { plainAmount } from "@fundline/shared";
import { AREAS, HEADQUARTERS, PROGRAMS } from "../agency.ts";
import type { Cells } from "../script.ts";
import {
  type Desk,
  newDocument,
  reversedAtTimes,
  send,
  someAmount,
  someSource,
  type Tasks,
} from "./desk.ts";

/** The TACs of an allotment, of a region and of an area. */
const LEVELS = [/^(040|06[01]|07[01])/, /^(080|062|07[23])/, /^(082|064|074)/];

/** A funding row, with as much of `place` as its TAC takes. */
export function fundingRow(tac: string, amount: string, place: Cells): Cells {
  const { program = "", year = "", region = "", area = "", state = "" } = place;
  const level = LEVELS.findIndex((tacs) => tacs.test(tac)) + 1;
  return {
    tac,
    program,
    year,
    ...(level >= 1 && { allotment: "A" }),
    ...(level >= 2 && { region }),
    ...(level >= 3 && { area }),
    ...(tac.startsWith("061") && { state }),
    amount,
    ...(tac.startsWith("035") && { amount_2: amount, amount_3: amount }),
  };
}

/** Takes an amount from Congress down to an area, in one of the ways that money comes. */
export function fundingChain({ dice }: Desk, amount: string, place: Cells): Cells[] {
  const sources = dice.one(
    ["035"],
    ["035"],
    ["010", "020", "030"],
    ["015", "030"],
    ["024", "025", "030"],
  );
  const limits = PROGRAMS[place.program ?? ""]?.limitations ? ["060", "061", "062", "064"] : [];
  const tacs = [...sources, "040", ...limits.slice(0, 2), "080", "082", ...limits.slice(2)];
  return tacs.map((tac) => fundingRow(tac, amount, place));
}

export const somePlace = (desk: Desk): Cells => ({ ...someSource(desk), ...desk.dice.any(AREAS) });

const ONE_AT_A_TIME = "010 015 020 024 025 030 032 035 040 060 061 062 064 080 082".split(" ");
const ACCOUNTS =
  "101000 201000 310000 331000 411900 417000 420100 445000 461000 480100 490200 497200 610000".split(
    " ",
  );

export const FUNDING: Tasks = {
  fund: [
    2,
    (desk) =>
      send(HEADQUARTERS, ...fundingChain(desk, plainAmount(someAmount(desk, 20)), somePlace(desk))),
  ],

  adjustFunding: [
    3,
    (desk) => {
      const tac = reversedAtTimes(desk, desk.dice.any(ONE_AT_A_TIME) ?? "", 50);
      const row = fundingRow(tac, plainAmount(someAmount(desk)), somePlace(desk));
      const replaces = tac.startsWith("020") && desk.dice.percent(40);
      return send(HEADQUARTERS, { ...row, ...(replaces && { amount_2: "100.00" }) });
    },
  ],

  takeFundingBack: [
    2,
    (desk) => {
      const [amount, place] = [plainAmount(someAmount(desk, 10)), somePlace(desk)];
      const tacs = ["082R", "080R", "040R", "030R", desk.dice.one("020R", "015R", "025R")];
      return send(HEADQUARTERS, ...tacs.map((tac) => fundingRow(tac, amount, place)));
    },
  ],

  limitSpending: [
    1,
    (desk) => {
      const [limit, ...holdback] = desk.dice.one(["070", "071"], ["072", "073"], ["074"]);
      const place = somePlace(desk);
      return send(
        HEADQUARTERS,
        fundingRow(reversedAtTimes(desk, limit ?? ""), plainAmount(someAmount(desk, 200)), place),
        ...holdback.map((tac) => fundingRow(reversedAtTimes(desk, tac), "100.00", place)),
      );
    },
  ],

  transfer: [
    1,
    (desk) => {
      const [from, amount] = [someSource(desk), plainAmount(someAmount(desk))];
      const to = desk.dice.one(someSource(desk), { program: "CDB", year: "X" });
      const row = fundingRow(reversedAtTimes(desk, "050"), amount, from);
      const warrant = desk.dice.percent(60) ? [fundingRow("015", amount, from)] : [];
      return send(HEADQUARTERS, ...warrant, { ...row, to_program: to.program, to_year: to.year });
    },
  ],

  enterDirectly: [
    1,
    (desk) => {
      const [amount, at] = [plainAmount(someAmount(desk)), desk.dice.below(ACCOUNTS.length)];
      const other = ACCOUNTS[at + desk.dice.one(1, 1, 2, 4, 6, -1)] ?? "331000";
      const sides = {
        account: ACCOUNTS[at] ?? "",
        debit_credit: "1",
        account_2: other,
        debit_credit_2: "2",
      };
      return send(HEADQUARTERS, {
        ...fundingRow("599", amount, someSource(desk)),
        ...sides,
        amount_2: amount,
      });
    },
  ],

  noteDifference: [
    1,
    (desk) => {
      const row = { ...fundingRow("490", "10.00", someSource(desk)), document: newDocument(desk) };
      return send(HEADQUARTERS, row, ...(desk.dice.percent(50) ? [{ ...row, tac: "490R" }] : []));
    },
  ],

  askForReport: [1, () => send(HEADQUARTERS, { tac: "841", report: "SNCA", distribution: "A" })],
};
