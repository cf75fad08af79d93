import { type Day, dayOfShortYear } from "./calendar.ts";
import type { Cents } from "./money.ts";
import { UserError } from "./user-error.ts";

/** Where a field stands in a fixed-column record. Columns count from 1 and include `last`. */
export interface Field {
  readonly kind: "text" | "digits" | "cents" | "monthDayYear";
  readonly first: number;
  readonly last: number;
}

/** A record's fields. The parser, the writer and the manual are all made from it. */
export type Layout<Name extends string = string> = Readonly<Partial<Record<Name, Field>>>;

const ofKind =
  (kind: Field["kind"]) =>
  (first: number, last = first): Field => ({ kind, first, last });

export const text = ofKind("text");
export const digits = ofKind("digits");
export const cents = ofKind("cents");
export const monthDayYear = ofKind("monthDayYear");

export function fieldsOf<Name extends string>(layout: Layout<Name>): [Name, Field][] {
  return Object.entries(layout) as [Name, Field][];
}

export function widthOf(field: Field): number {
  return field.last - field.first + 1;
}

export function columnsOf({ first, last }: Pick<Field, "first" | "last">): string {
  return first === last ? `${first}` : `${first}-${last}`;
}

/** The field's text without its surrounding blanks. A record that stops short reads as blank. */
export function cut(record: string, field: Pick<Field, "first" | "last">): string {
  return record.slice(field.first - 1, field.last).trim();
}

/** Zero-filled cents. Every column must hold a digit: a record cut short is not a smaller amount. */
export function punchedCents(punched: string, field: Field): Cents | undefined {
  return punched.length === widthOf(field) && /^\d+$/.test(punched) ? BigInt(punched) : undefined;
}

export function punchedDate(punched: string, today: Day): Day | undefined {
  if (!/^\d{6}$/.test(punched)) return undefined;
  const value = Number(punched);
  return dayOfShortYear(
    value % 100,
    Math.floor(value / 10_000),
    Math.floor(value / 100) % 100,
    today,
  );
}

/** The runs of columns from `first` to `last` that no field of the layout uses. */
export function unusedColumns(layout: Layout, first: number, last: number): Field[] {
  const gaps: Field[] = [];
  let next = first;
  for (const [, field] of fieldsOf(layout).toSorted(([, a], [, b]) => a.first - b.first)) {
    if (field.first > next) gaps.push(text(next, field.first - 1));
    next = Math.max(next, field.last + 1);
  }
  return next <= last ? [...gaps, text(next, last)] : gaps;
}

export type FieldValue = string | number | bigint | undefined;

export class FieldOverflow extends UserError {}

/** Writes `value` over a field of `record`. A value that does not fit is an error, never cut. */
export function punch(record: string, name: string, field: Field, value: FieldValue): string {
  const written = fitted(name, field, value).padEnd(widthOf(field));
  const padded = record.padEnd(field.last);
  return padded.slice(0, field.first - 1) + written + padded.slice(field.last);
}

function fitted(name: string, field: Field, value: FieldValue): string {
  if (value === undefined || value === "") return "";
  const written = spell(field, value);
  if (written.length > widthOf(field) || (field.kind !== "text" && !/^\d*$/.test(written)))
    throw new FieldOverflow(`${name} "${value}" does not fit columns ${columnsOf(field)}`);
  return written;
}

function spell(field: Field, value: string | number | bigint): string {
  const written = String(value);
  if (field.kind === "text") return written;
  if (field.kind !== "monthDayYear") return written.padStart(widthOf(field), "0");
  return written.slice(5, 7) + written.slice(8, 10) + written.slice(2, 4);
}

const inOrder = new WeakMap<Layout, [string, Field][]>();

const blanks: string[] = [];

/** The layout's fields must not overlap each other, or what the record `begins` with. */
export function writeRecord<Name extends string>(
  layout: Layout<Name>,
  values: Readonly<Partial<Record<Name, FieldValue>>>,
  length: number,
  begins = "",
): string {
  let fields = inOrder.get(layout);
  if (!fields)
    inOrder.set(layout, (fields = fieldsOf(layout).toSorted(([, a], [, b]) => a.first - b.first)));
  let record = begins;
  const blankTo = (end: number) =>
    (blanks[end - record.length] ??= " ".repeat(end - record.length));
  for (const [name, field] of fields) {
    const written = fitted(name, field, values[name as Name]);
    if (written !== "") record += blankTo(field.first - 1) + written;
  }
  return record.length < length ? record + blankTo(length) : record;
}
