import { type Day, isDay } from "@fundline/shared";

/** A spreadsheet row, a table's row, or the particulars of a voucher. A blank cell is absent. */
export type Cells = Readonly<Record<string, string>>;

const VERBS = ["send", "change", "delete", "release", "run", "load", "unload", "voucher"] as const;

/**
 * One thing that the office does, with nothing left to chance.
 *
 *   send BATCH          a spreadsheet of the rows, all of which must post if `sound` follows
 *   change BATCH LINE   to the cells of the one row; `delete` and `release` have no row
 *   run ROUTINE ...     for good, unless `trial` follows; any other word is a part to omit
 *   load TABLE          the rows; `unload` deletes them
 *   voucher             a transmission of the one row
 */
export interface Step {
  readonly day: Day;
  readonly verb: (typeof VERBS)[number];
  readonly words: readonly string[];
  readonly rows: readonly Cells[];
}

/** The line of a spreadsheet that holds its first row, under the headings. */
export const FIRST_LINE = 2;

function rowText({ tac, ...cells }: Cells): string {
  const named = Object.entries(cells).map(([name, cell]) => `${name}=${cell.replaceAll(" ", "+")}`);
  return `  ${[...(tac ? [tac] : []), ...named].join(" ")}\n`;
}

export function scriptText(steps: readonly Step[]): string {
  return steps
    .map(({ day, verb, words, rows }) =>
      [`${[day, verb, ...words].join(" ")}\n`, ...rows.map(rowText)].join(""),
    )
    .join("");
}

function readRow(words: readonly string[]): Cells {
  return Object.fromEntries(
    words.map((word) => {
      const [name = "", cell] = word.split("=");
      return cell === undefined ? ["tac", name] : [name, cell.replaceAll("+", " ")];
    }),
  );
}

/** Reads what `scriptText` writes. A line that starts with a date is a step, and `#` starts a remark. */
export function readScript(text: string): Step[] {
  const steps: (Step & { rows: Cells[] })[] = [];
  for (const line of text.split("\n")) {
    const all = line.replace(/#.*/, "").split(/\s+/).filter(Boolean);
    const [day, given, ...words] = all;
    if (day === undefined) continue;
    const [verb, last] = [VERBS.find((known) => known === given), steps.at(-1)];
    if (isDay(day) && verb) steps.push({ day, verb, words, rows: [] });
    else if (last && !isDay(day)) last.rows.push(readRow(all));
    else throw new Error(`this is not a step: ${line}`);
  }
  return steps;
}
