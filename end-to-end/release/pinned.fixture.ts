import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { expect } from "vitest";
import { openAgency, QUICK } from "../agency.fixture.ts";
import { withShorthand } from "../shorthand.fixture.ts";
import { printed } from "./src/books.ts";
import { type Lines, sheet } from "./src/inputs.ts";
import type { Reading } from "./src/readings.ts";

export const PINNED = fileURLToPath(new URL("pinned", import.meta.url));

export const RELEASES = readdirSync(PINNED);

export type RestoredBooks = Awaited<ReturnType<typeof restoreBooks>>;

/** A release's pinned books, restored by today's code. The caller closes them. */
export async function restoreBooks(release: string, name: "sound" | "unsound") {
  const folder = join(PINNED, release, name);
  const agency = withShorthand(await openAgency(QUICK));
  await printed(agency, ["restore", join(folder, "books.backup")]);
  let batches = 0;

  function enter(day: string, ...lines: Lines) {
    const batch = `HT${batches++}`;
    return agency.process(day, agency.write(`${batch}.csv`, sheet(batch, day, lines)));
  }

  return {
    ...agency,
    enter,

    async post(day: string, ...lines: Lines) {
      const outcomes = await enter(day, ...lines);
      expect(outcomes.filter(({ status }) => status !== "posted")).toEqual([]);
    },

    /** What the daily routine sends to Treasury, as projects and cents, in alphabetical order. */
    async pay(day: string): Promise<string[]> {
      const before = agency.paid().length;
      const { status, stderr } = await agency.run("run", "daily", "--omit=reports", "--date", day);
      expect(status, stderr).toBeLessThan(2);
      return agency.paid().slice(before).toSorted();
    },

    /** The release's columns must be equal, and in their places. More may follow them. */
    async expectAsReleased([file, words]: Reading) {
      const released: string[][] = parse(readFileSync(join(folder, file)));
      const rows: string[][] = parse(await printed(agency, words));
      const kept = rows.map((row) => row.slice(0, released[0].length));
      const compared = file.startsWith("SF133") ? byReleasedLine(released) : (own) => own;
      expect(compared(kept), `fundline ${words.join(" ")}`).toEqual(compared(released));
    },
  };
}

/** The lines of the SF-133 that the release showed as part of another. */
const ONCE_PART_OF = { 1011: 1010, 1120: 1010, 1121: 1010, 2203: 2201, 3011: 3010, 3041: 3040 };

/** An SF-133's headings, and its amounts on the lines that the release had. */
function byReleasedLine([headings, ...released]: string[][]) {
  const [line, amount] = ["line", "amount"].map((name) => headings.indexOf(name));
  const lines = new Set(released.map((row) => row[line]));
  return ([own, ...rows]: string[][]) => {
    const totals: Record<string, bigint> = {};
    for (const row of rows) {
      const number = `${ONCE_PART_OF[row[line]] ?? row[line]}`;
      const key = `${row[0]} ${row[1]} ${number}`;
      if (lines.has(number))
        totals[key] = (totals[key] ?? 0n) + BigInt(row[amount].replace(".", ""));
    }
    return [own, totals];
  };
}
