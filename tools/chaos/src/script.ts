import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Card, writeBatch } from "@fundline/pas";
import { type Day, lastDayOf, type Month, shiftMonth } from "@fundline/shared";
import { openingCards, PAYEES, PROJECTS, TABLES } from "./agency.ts";
import { diceFor } from "./dice.ts";
import { activityCards, asRows, cases, increases, vouchers } from "./inputs.ts";

/** The words of one `fundline` command. */
export type Step = readonly string[];

export interface Script {
  readonly tables: readonly Step[];
  readonly work: readonly Step[];
  /** The files that come last, from senders that pause. */
  readonly drops: readonly string[];
}

const LAST_MONTH = "2025-09";
export const NEW_YEAR = "2025-10-03";
const CARDS_A_FILE = 300;
const CASES_A_FILE = 100;
const DROPS = 6;

/** Writes the input for the last months of a fiscal year, and gives the commands that take it through year-end. */
export function writeScript(folder: string, seed: number, months: number): Script {
  const dice = diceFor(seed, "input");
  mkdirSync(folder);
  function file(name: string, text: string): string {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  }
  const activityFile = (batch: string, day: Day) =>
    file(`${batch}.txt`, writeBatch(batch, activityCards(dice, batch, CARDS_A_FILE, day)));

  function monthOfWork(month: Month, index: number): Step[] {
    const day = `${month}-15`;
    const [first, second, mistaken] = ["A", "B", "C"].map(
      (letter) => `H${letter}${index.toString(36).toUpperCase()}`,
    ) as [string, string, string];
    const activity = [first, second].map((batch) => activityFile(batch, day));
    const tooLarge: Card = { ...dice.pick(PROJECTS), tac: "176F", amount: 9_000_000_000_00n };
    const files = [
      ...activity,
      file(`${mistaken}.txt`, writeBatch(mistaken, [{ ...tooLarge, date: day }])),
      file(`${month}.mat`, vouchers(dice, day)),
      file(`${month}-cases.csv`, cases(dice, CASES_A_FILE, day)),
      ...(dice.oneIn(3) ? activity.slice(0, 1) : []),
    ];
    return [
      ["process", ...files, "--date", day],
      ["recycle", "change", mistaken, "2", `amount=${1 + dice.below(9000)}.00`, "--date", day],
      ["run", "daily", "--date", day],
      ["run", "weekly", "--date", day],
      ["run", "month-end", "--final", "--date", lastDayOf(month)],
    ];
  }

  const firstMonth = shiftMonth(LAST_MONTH, 1 - months);
  const firstDay = `${firstMonth}-01`;
  const opening = [
    file("opening.txt", writeBatch("HF1", openingCards(firstDay))),
    file("payees.csv", PAYEES),
  ];
  return {
    tables: Object.entries(TABLES).map(([name, text]) => [
      "tables",
      "load",
      name,
      file(`${name}.csv`, text),
    ]),
    work: [
      ["process", ...opening, "--date", firstDay],
      ...Array.from({ length: months }, (_, at) =>
        monthOfWork(shiftMonth(firstMonth, at), at),
      ).flat(),
      ["run", "year-end", "--final", "--date", NEW_YEAR],
      ["process", activityFile("HD0", NEW_YEAR), "--date", NEW_YEAR],
      ["run", "daily", "--date", NEW_YEAR],
    ],
    drops: Array.from({ length: DROPS }, (_, at) => {
      const [batch, cards] = [`HP${at}`, increases(dice, NEW_YEAR)];
      return at % 2 === 0
        ? file(`${batch}.txt`, writeBatch(batch, cards))
        : file(`${batch}.csv`, asRows(batch, cards));
    }),
  };
}
