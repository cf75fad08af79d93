import { type Cells, type Cents, dayOf, readAmount, readCode } from "@fundline/shared";
import { type AccountSymbol, spellSymbol } from "../../tables/symbols.ts";
import {
  type AmountName,
  type FileName,
  headingOf,
  LAYOUTS,
  MISSPELT,
  RESOURCE_NAMES,
  type TextName,
} from "./layouts.ts";

/** A row of one of the files, as the Broker reads it. */
export interface Line {
  readonly file: FileName;
  readonly line: number;
  readonly symbol: AccountSymbol;
  /** The symbol in USAspending's spelling. */
  readonly tas: string;
  /** In capitals, and "" where the cell is empty. */
  readonly texts: Readonly<Record<TextName, string>>;
  /** An empty cell is absent. */
  readonly amounts: Readonly<Partial<Record<AmountName, Cents>>>;
  /** What is wrong with its cells, whatever the rules say. */
  readonly faults: readonly string[];
}

/** The zeros that a spreadsheet drops are put back. */
const DIGITS: Partial<Record<TextName, number>> = {
  allocation: 3,
  agency: 3,
  main: 4,
  sub: 3,
  activity_code: 4,
  park: 4,
  object_class: 3,
};

const FORMS: Partial<Record<TextName, readonly [RegExp, string]>> = {
  allocation: [/^(\d{3})?$/, "three digits, or nothing"],
  agency: [/^\d{3}$/, "three digits"],
  firstYear: [/^(\d{4})?$/, "a year, or nothing"],
  lastYear: [/^(\d{4})?$/, "a year, or nothing"],
  availability: [/^[A-Z]?$/, "X, or nothing"],
  main: [/^\d{4}$/, "four digits"],
  sub: [/^\d{3}$/, "three digits"],
  park: [/^.{0,15}$/, "at most 15 characters"],
  fain: [/^.{0,30}$/, "at most 30 characters"],
};

const BLANK = Object.fromEntries(Object.keys(LAYOUTS.C.texts).map((name) => [name, ""])) as Record<
  TextName,
  string
>;

/** `410` and `4100` are one class. */
const sameClass = (objectClass: string) => objectClass.replace(/^(\d{3})0$/, "$1");

function readText(name: TextName, cell: string): string {
  const digits = DIGITS[name];
  // A dotted object class, such as 41.0, is a mistake and no spreadsheet's doing.
  if (!digits || (name === "object_class" && cell.includes("."))) return cell.toUpperCase();
  const code = cell.length >= digits && /^\d+$/.test(cell) ? cell : readCode(cell, digits).value;
  return name === "object_class" ? sameClass(code ?? cell) : (code ?? cell);
}

function isDate(text: string): boolean {
  const [, year, month, day] = /^(\d{4})(\d\d)(\d\d)$/.exec(text) ?? [];
  return year !== undefined && dayOf(Number(year), Number(month), Number(day)) !== undefined;
}

/** Reads rows that are given by heading. An amount is cents, or text as a file has it. */
export function lineReader(file: FileName, decimalComma = false) {
  const texts = Object.entries(LAYOUTS[file].texts) as [TextName, string][];
  const amounts = Object.entries(LAYOUTS[file].amounts) as [AmountName, string][];
  return (cells: Cells, line: number): Line => {
    const faults: string[] = [];
    const read = { texts: { ...BLANK }, amounts: {} as Partial<Record<AmountName, Cents>> };
    for (const [name, heading] of texts) {
      const cell = `${cells[heading] ?? ""}`;
      if (cell) read.texts[name] = readText(name, cell);
      const form = FORMS[name];
      if (form && !form[0].test(read.texts[name]))
        faults.push(`${heading} holds "${cell}"; expected ${form[1]}`);
    }
    for (const [name, heading] of amounts) {
      const cell = cells[heading] ?? (name === "recoveries" ? cells[MISSPELT] : undefined);
      if (typeof cell === "bigint") read.amounts[name] = cell;
      else if (cell !== undefined) {
        const { value = 0n, problem } = readAmount(`${cell}`, { decimalComma });
        read.amounts[name] = value;
        if (problem) faults.push(`${heading} holds "${cell}": ${problem}`);
      }
    }
    const { allocation, agency, firstYear, lastYear, availability, main, sub, posted } = read.texts;
    if (posted && !isDate(posted))
      faults.push(`${headingOf(file, "posted")} holds "${posted}"; expected a date as YYYYMMDD`);
    if (availability ? firstYear || lastYear : !firstYear || !lastYear)
      faults.push("the account symbol needs both of its years, or else an availability type");
    for (const name of file === "A" ? RESOURCE_NAMES : [])
      if (read.amounts[name] === undefined) faults.push(`${headingOf(file, name)} is empty`);
    const symbol = { allocation, agency, firstYear, lastYear, availability, main, sub };
    return { file, line, symbol, tas: spellSymbol(symbol), ...read, faults };
  };
}

export const hasAmount = ({ amounts }: Line) => Object.values(amounts).some(Boolean);

export const isTransaction = ({ amounts }: Line) => amounts.transaction !== undefined;

/** The PARK or, in files from before there was one, the activity's code and name. */
export const activityOf = ({ texts }: Line) =>
  texts.park || `${texts.activity_code} ${texts.activity_name}`.trim();

export const awardOf = ({ texts: { fain, uri, piid, parent } }: Line) =>
  [fain, uri, piid, parent].join("\0");
