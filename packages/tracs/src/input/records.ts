import { columnsOf, cut, type Day, dayOf, type Line } from "@fundline/shared";
import type { Code, Finding } from "../messages.ts";
import type { MatField, RecordLayout } from "./layout.ts";
import { type FieldKey, type Kind, type Release } from "./releases.ts";

const KINDS: Readonly<Record<string, Kind>> = {
  VCHHR: "header",
  MAT30: "payment",
  MAT31: "deletion",
  VCHND: "trailer",
};
const SECTIONS: Readonly<Record<string, Kind>> = { "2": "summary", "5": "claim", "6": "request" };

export function kindOf(text: string): Kind | undefined {
  return KINDS[text.slice(0, 5)] ?? SECTIONS[text.charAt(0)];
}

/** A line of a group, with the layout that it is read by. */
export interface MatRecord<Of extends Kind = Kind> extends Line {
  readonly kind: Of;
  readonly layout: RecordLayout;
  readonly position: number;
}

export function toRecord(
  { line, text }: Line,
  position: number,
  release: Release,
): MatRecord | undefined {
  const kind = kindOf(text);
  return kind && { line, text, kind, layout: release[kind], position };
}

function fieldOf<Of extends Kind>({ layout }: MatRecord<Of>, key: FieldKey<Of>): MatField {
  const field = layout.fields[key];
  if (!field) throw new Error(`${layout.recordType} has no field ${key}`);
  return field;
}

export function textIn<Of extends Kind>(record: MatRecord<Of>, key: FieldKey<Of>): string {
  return cut(record.text, fieldOf(record, key));
}

/** Spaces and zeros both mean that nothing was entered. */
export function isEmpty(text: string): boolean {
  return /^(-0)?0*$/.test(text);
}

/** A blank reads as zero. Undefined if it fails its field edit, so that no sum or count is judged by it. */
export function numberIn<Of extends Kind>(
  record: MatRecord<Of>,
  key: FieldKey<Of>,
): bigint | undefined {
  const { first, last, note, type } = fieldOf(record, key);
  const text = textIn(record, key);
  if (note === "M" && isEmpty(text)) return undefined;
  if (text === "") return note === "M0" ? undefined : 0n;
  const digits = type === "signed" ? /^-?\d+$/ : /^\d+$/;
  return text.length === last - first + 1 && digits.test(text) ? BigInt(text) : undefined;
}

export function readMatDate(text: string): Day | undefined {
  return /^\d{8}$/.test(text)
    ? dayOf(Number(text.slice(4)), Number(text.slice(0, 2)), Number(text.slice(2, 4)))
    : undefined;
}

export function matDate(day: Day): string {
  return day.slice(5, 7) + day.slice(8) + day.slice(0, 4);
}

type Particulars = Partial<Pick<Finding, "expected" | "detail" | "reported" | "calculated">>;

export function atRecord(
  { line, position, layout }: Pick<MatRecord, "line" | "position"> & { layout?: RecordLayout },
  code: Code,
  particulars?: Particulars,
): Finding {
  const { recordType = "", section = "" } = layout ?? {};
  const name = [recordType, section && `section ${section}`].filter(Boolean).join(" ");
  const record = `${name && `${name}, `}record ${position} (line ${line})`;
  return { code, record, line, recordType, section, recordNumber: position, ...particulars };
}

export function atLayoutField(
  record: MatRecord,
  field: MatField,
  code: Code,
  particulars?: Particulars,
): Finding {
  const finding = atRecord(record, code, particulars);
  return {
    ...finding,
    record: `${finding.record}, field ${field.number}`,
    field: field.name,
    fieldNumber: field.number,
    columns: columnsOf(field),
    found: cut(record.text, field),
  };
}

export function atField<Of extends Kind>(
  record: MatRecord<Of>,
  key: FieldKey<Of>,
  code: Code,
  particulars?: Particulars,
): Finding {
  return atLayoutField(record, fieldOf(record, key), code, particulars);
}
