import {
  type Day,
  isDay,
  meansNoDate,
  plainAmount,
  readAmount,
  readCode,
  readDate,
  type Row,
  storable,
  unwrap,
} from "@fundline/shared";
import type { Finding } from "../messages.ts";
import {
  type Field,
  FIELD_NAMES,
  type FieldName,
  fieldNamed,
  type Fields,
  wordsIn,
} from "./fields.ts";
import { editFileNumber, regionOf, spellFileNumber } from "./file-number.ts";
import { type Form, FORM_NUMBERS, readForm, TITLE_VIII_COMPLAINTS } from "./forms.ts";

export type Action = "A" | "C" | "D";

export interface Transaction {
  readonly line: number;
  /** The form and the action are "" where they are not valid. */
  readonly form: string;
  readonly fileNumber: string;
  readonly action: Action | "";
  /** In a change, "" blanks a field. */
  readonly given: Fields;
  /** What is wrong with the transaction itself, whatever the master file holds. */
  readonly findings: readonly Finding[];
}

export interface Circumstances {
  readonly today: Day;
  readonly decimalComma?: boolean;
  /** The one region that the sender may speak for. */
  readonly onlyRegion?: string;
}

const ACTIONS: ReadonlyMap<string, Action> = new Map([
  ["A", "A"],
  ["ADD", "A"],
  ["C", "C"],
  ["CHANGE", "C"],
  ["D", "D"],
  ["DELETE", "D"],
]);

export function readTransaction({ line, cells }: Row, circumstances: Circumstances): Transaction {
  const form = readForm(cells.form ?? "");
  const action = ACTIONS.get(unwrap(cells.action ?? "").toUpperCase()) ?? "";
  const fileNumber = spellFileNumber(storable(cells.file_number ?? ""));
  const findings = editFileNumber(fileNumber, circumstances.today);
  const wrong = (field: string) => ({ field, found: storable((cells[field] ?? "").slice(0, 20)) });
  if (!action) findings.push({ code: "88", ...wrong("action"), expected: "A, C or D" });
  if (!form) findings.push({ code: "FORM", ...wrong("form"), expected: FORM_NUMBERS.join(", ") });
  const region = regionOf(fileNumber);
  if (region && region !== (circumstances.onlyRegion ?? region))
    findings.push({ code: "OTHER-REGION", field: "file_number", found: fileNumber });

  // The day that Unix counts from was a real one for the first cases.
  const noDates = /^\d\d-(?:69|70)-/.test(fileNumber) ? [] : undefined;
  const given: Partial<Record<FieldName, string>> = {};
  for (const name of action === "D" ? [] : FIELD_NAMES) {
    const cell = cells[name];
    if (cell === undefined) continue;
    if (fieldNamed(name).kind === "date" && meansNoDate(cell, circumstances.today, noDates))
      continue;
    if (form && !form.fields.includes(name))
      findings.push({
        code: "NOT-ON-FORM",
        field: name,
        detail: `the ${form.number} has no ${name}`,
      });
    else if (action === "C" && blanks(form, name, cell)) given[name] = "";
    else given[name] = spelt(fieldNamed(name), storable(cell), circumstances);
  }

  // CCRS 2-4a(2): a transaction that was marked after keying is not edited.
  const isVoid = !/^(n|no|false|0)$/i.test(cells.void ?? "no");
  return {
    line,
    form: form?.number ?? "",
    fileNumber,
    action,
    given,
    findings: isVoid ? [{ code: "VOID" }] : findings,
  };
}

/** What blanks a field in a change. The 930.1A's award can only be made nothing. */
export function blankFor(form: Form, name: FieldName): string {
  const { kind, length } = fieldNamed(name);
  return kind === "amount" && form.number === TITLE_VIII_COMPLAINTS ? "0" : "9".repeat(length);
}

/** CCRS 2-3b(1). Where nines could not be meant as a value, nobody is made to count them. */
function blanks(form: Form | undefined, name: FieldName, cell: string): boolean {
  if (!cell.includes("9")) return false;
  const { kind, length } = fieldNamed(name);
  const code = readCode(cell).value ?? "";
  if (kind === "date") return /^(9{6}|9{8}|9{10})$/.test(code.replace(/[-/. ]/g, ""));
  if (kind === "amount") {
    const nines = new RegExp(`^9{${length}}([.,]99)?$`);
    return form?.number !== TITLE_VIII_COMPLAINTS && nines.test(code);
  }
  return /^9+$/.test(code) && (kind !== "code" || code.length >= length);
}

/** The value's one spelling, or the cell as it was entered if it holds no value of this kind. */
function spelt(field: Field, cell: string, { today, decimalComma }: Circumstances): string {
  switch (field.kind) {
    case "text":
      return cell;
    case "date":
      return isDay(cell) ? cell : (readDate(cell, today).value ?? cell);
    case "code":
      return readCode(cell, field.length === 2 ? 2 : 0).value || cell;
    case "word": {
      if (field.values?.includes(cell)) return cell;
      if (field.several) return wordsIn(field, unwrap(cell))?.join(", ") ?? cell;
      const word = unwrap(cell)
        .toLowerCase()
        .replace(/[\s_]+/g, "-");
      return field.values?.includes(word) ? word : cell;
    }
    case "amount": {
      const { value } = readAmount(cell, { decimalComma });
      return value === undefined ? cell : plainAmount(value);
    }
  }
}
