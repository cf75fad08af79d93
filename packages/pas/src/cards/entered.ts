import {
  columnsOf,
  cut,
  type Day,
  type Field,
  fieldsOf,
  meansNoDate,
  punchedCents,
  punchedDate,
  readAmount,
  readCode,
  readDate,
  type Reading,
  widthOf,
} from "@fundline/shared";
import {
  type FieldName,
  type FieldRule,
  FIELDS,
  isFieldName,
  isSecret,
  type Values,
} from "./fields.ts";
import { CARD_KEY, CARD_WIDTH, type CardLayout, HEADER_LAYOUT } from "./layouts.ts";

/** A transaction as it was entered: a card, or the cells of a spreadsheet row. */
export type Entered = string | SheetRow;

export type SheetRow = Readonly<Record<string, string>>;

/** The key under which a row records that its file writes amounts with a decimal comma. */
export const DECIMAL_COMMA = "decimal comma";

/** The key under which a row records that it came with no batch number, and was given one. */
export const GIVEN_BATCH = "batch given";

/** Put past column 80 of a card that its file's end cut short. It stays until a person changes the card. */
const CUT_MARK = " (cut)";

export const markedAsCut = (card: string) => card.padEnd(CARD_WIDTH) + CUT_MARK;

/** What there is of a card that is marked as cut. */
export function cutCard(entered: Entered): string | undefined {
  const isCut =
    typeof entered === "string" &&
    entered.length === CARD_WIDTH + CUT_MARK.length &&
    entered.endsWith(CUT_MARK);
  return isCut ? entered.slice(0, CARD_WIDTH).trimEnd() : undefined;
}

/** The most that a card's thirteen columns hold. */
const LARGEST_AMOUNT = 9_999_999_999_999n;

/** A wrong batch number (113) is kept this long: enough to know it by, and short enough to index. */
const LONGEST_BATCH = 20;

export interface Key {
  readonly batch: string;
  readonly tac: string;
  readonly modifier: string;
}

/** A batch's cards mostly begin alike. */
let lastBegun = { begins: "", key: { batch: "", tac: "", modifier: "" } };

function readCardKey(card: string): Key {
  const begins = card.slice(0, CARD_KEY.modifier.last);
  if (begins !== lastBegun.begins) {
    const [text, { batch, tac, modifier }] = [begins.toUpperCase(), CARD_KEY];
    const key = { batch: cut(text, batch), tac: cut(text, tac), modifier: cut(text, modifier) };
    lastBegun = { begins, key };
  }
  return lastBegun.key;
}

export function readKey(entered: Entered): Key {
  if (typeof entered === "string") return readCardKey(entered);
  const code = (cell = "", digits?: number) => readCode(cell, digits).value ?? cell;
  // A suffix may be typed with its TAC: 176N.
  const [, tac = entered.tac, suffix] =
    /^(\d{1,3})[ -]?([A-Za-z]{1,2})$/.exec(entered.tac ?? "") ?? [];
  const modifiers = new Set([code(suffix), code(entered.modifier)]);
  const batch = code(entered.batch, 3);
  return {
    batch: batch.length > LONGEST_BATCH ? [...batch].slice(0, LONGEST_BATCH).join("") : batch,
    tac: code(tac, 3),
    modifier: [...modifiers].join(""),
  };
}

export interface Unreadable {
  readonly field: FieldName;
  readonly problem: string;
}

export interface ReadFields {
  readonly values: Values;
  readonly unreadable: readonly Unreadable[];
}

export function readFields(entered: Entered, layout: CardLayout, today: Day): ReadFields {
  return typeof entered === "string"
    ? readCard(entered, layout, today)
    : readRow(entered, layout, today);
}

function gathered(readings: Iterable<readonly [FieldName, Reading<string | bigint>]>): ReadFields {
  const values: Record<string, string | bigint> = {};
  const unreadable: Unreadable[] = [];
  for (const [field, { value, problem }] of readings) {
    if (problem !== undefined) unreadable.push({ field, problem });
    else if (value !== "") values[field] = value;
  }
  return { values: values as Values, unreadable };
}

function readRow(row: SheetRow, layout: CardLayout, today: Day): ReadFields {
  const decimalComma = DECIMAL_COMMA in row;
  const largest = layout === HEADER_LAYOUT ? undefined : LARGEST_AMOUNT;
  return gathered(
    Object.keys(row)
      .filter(isFieldName)
      .map((name) => [name, readCell(row[name] ?? "", FIELDS[name], today, decimalComma, largest)]),
  );
}

/** A layout's fields, and the last card that was read whole with it. */
interface CardReader {
  readonly fields: readonly { name: FieldName; field: Field; rule: FieldRule }[];
  card: string;
  today: Day;
  read: ReadFields | undefined;
}

const readers = new WeakMap<CardLayout, CardReader>();

function readCard(card: string, layout: CardLayout, today: Day): ReadFields {
  let reader = readers.get(layout);
  if (!reader) {
    const fields = fieldsOf(layout).map(([name, field]) => ({ name, field, rule: FIELDS[name] }));
    readers.set(layout, (reader = { fields, card, today, read: undefined }));
  }
  const read = reader.today === today && readDifferences(card, reader);
  if (read) return read;
  reader.read = gathered(
    reader.fields.map(({ name, field, rule }) => [name, readPunched(card, rule, field, today)]),
  );
  reader.card = card;
  reader.today = today;
  return reader.read;
}

/**
 * A card mostly repeats that one, so only the fields that differ are read. Undefined unless the
 * same fields are filled in both, and all of them can be read. V8 is slow to copy a copy of an
 * object, or the card just before would serve.
 */
function readDifferences(
  card: string,
  { fields, card: before, today, read }: CardReader,
): ReadFields | undefined {
  if (!read || read.unreadable.length > 0) return undefined;
  const values: Record<string, string | bigint> = { ...read.values };
  for (const { name, field, rule } of fields) {
    if (punchedAlike(card, before, field)) continue;
    const { value = "" } = readPunched(card, rule, field, today);
    if (value === "" || values[name] === undefined) return undefined;
    values[name] = value;
  }
  return { values: values as Values, unreadable: read.unreadable };
}

function punchedAlike(a: string, b: string, { first, last }: Field): boolean {
  const end = Math.min(last, a.length);
  if (end !== Math.min(last, b.length)) return false;
  for (let at = first - 1; at < end; at++) if (a.charCodeAt(at) !== b.charCodeAt(at)) return false;
  return true;
}

function readPunched(
  card: string,
  rule: FieldRule,
  field: Field,
  today: Day,
): Reading<string | bigint> {
  const punched = cut(card, field);
  if (punched === "" || rule.kind === "prose") return { value: punched };
  if (rule.kind === "code") return { value: punched.toUpperCase() };
  const value = rule.kind === "date" ? punchedDate(punched, today) : punchedCents(punched, field);
  if (value !== undefined) return { value };
  return {
    problem:
      rule.kind === "date"
        ? "it must be a date as MMDDYY"
        : `it must be ${widthOf(field)} digits, zero-filled`,
  };
}

function readCell(
  cell: string,
  rule: FieldRule,
  today: Day,
  decimalComma: boolean,
  largest: bigint | undefined,
): Reading<string | bigint> {
  if (rule.kind === "code") return readCode(cell, rule.digits);
  if (rule.kind === "prose") return { value: cell };
  if (rule.kind === "date") return meansNoDate(cell, today) ? { value: "" } : readDate(cell, today);

  const amount = readAmount(cell, { decimalComma });
  if (amount.value === undefined) return amount;
  if (amount.value < 0n) return { problem: "it is negative; enter it unsigned, with the suffix R" };
  if (largest && amount.value > largest)
    return { problem: "it is above $99,999,999,999.99, the most that one transaction may carry" };
  if (rule.kind === "amount") return amount;
  return amount.value % 100n === 0n
    ? { value: amount.value / 100n }
    : { problem: "it is not a whole number" };
}

/** Where a field stands and what it holds there, for a finding. */
export function locate(
  entered: Entered,
  layout: CardLayout,
  field: FieldName,
): { field: string; columns?: string; found: string } {
  const place = layout[field];
  const found =
    typeof entered === "string" ? (place ? cut(entered, place) : "") : (entered[field] ?? "");
  const columns = typeof entered === "string" && place ? columnsOf(place) : undefined;
  return { field, columns, found: isSecret(field) ? masked(found) : found };
}

/** All but the last four characters are hidden, and a number that short is hidden whole. */
export function masked(account: string): string {
  const characters = [...account];
  const shown = characters.length > 4 ? characters.slice(-4) : [];
  return "*".repeat(characters.length - shown.length) + shown.join("");
}
