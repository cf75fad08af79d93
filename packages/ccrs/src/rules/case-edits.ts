import { type Day, isDay, readAmount, readDate } from "@fundline/shared";
import type { Code, Finding } from "../messages.ts";
import { FIELD_NAMES, type FieldName, fieldNamed, type Fields, wordsIn } from "../input/fields.ts";
import { authorityOf } from "../input/file-number.ts";
import { AUTHORITIES, readForm } from "../input/forms.ts";
import type { ClosingCodes } from "../tables/closing-codes.ts";

export interface Case {
  readonly form: string;
  readonly fileNumber: string;
  readonly fields: Fields;
}

export interface Standards {
  readonly today: Day;
  readonly closingCodes: ClosingCodes;
}

/** CCRS 2-6a(2). An error in any other field is non-fatal. */
const CRITICAL: Partial<Record<FieldName, Code>> = {
  received: "RECEIVED-DATE",
  closed: "CLOSED-DATE",
  closing_code: "CLOSING-CODE",
};

const NOT_BEFORE: Partial<Record<FieldName, readonly FieldName[]>> = {
  closed: ["received"],
  referred: ["received"],
  investigation_started: ["received"],
  investigation_completed: ["investigation_started", "received"],
  conciliation_started: ["received"],
  conciliation_completed: ["conciliation_started", "received"],
};

/** Edits the whole case, since one field can put another in error. */
export function editCase({ form, fileNumber, fields }: Case, standards: Standards): Finding[] {
  const errors: Finding[] = [];
  for (const field of FIELD_NAMES) {
    const value = fields[field];
    const fault =
      value === undefined ? whyNeeded(field, fields) : whyInvalid(field, value, standards);
    if (fault) {
      const shown = fieldNamed(field).confidential ? {} : { found: value ?? "" };
      errors.push({ code: CRITICAL[field] ?? "INVALID-DATA", field, ...shown, ...fault });
    } else if (value !== undefined && fieldNamed(field).kind === "date") {
      const error = misplaced(field, value, fields, standards.today);
      if (error) errors.push(error);
    }
  }
  const authority = authorityOf(fileNumber);
  if (!readForm(form)?.authorities.includes(authority)) {
    const detail = `the ${form} is not for ${AUTHORITIES.get(authority)} cases`;
    errors.push({ code: "OTHER-AUTHORITY", field: "file_number", detail });
  }
  return errors;
}

type Fault = Pick<Finding, "expected" | "detail">;

function whyNeeded(field: FieldName, fields: Fields): Fault | undefined {
  if (field === "received") return { expected: "a date" };
  if (field === "closed" && fields.closing_code) return { detail: "the case has a closing code" };
  if (field === "closing_code" && fields.closed) return { detail: "the case has a closed date" };
  return undefined;
}

function whyInvalid(
  field: FieldName,
  value: string,
  { today, closingCodes }: Standards,
): Fault | undefined {
  const { kind, length, values, several } = fieldNamed(field);
  if (kind === "date")
    return isDay(value)
      ? undefined
      : { detail: readDate(value, today).problem ?? "it is in doubt" };
  if (kind === "amount")
    return amountIn(value) === undefined
      ? { expected: `$0 to $${"9".repeat(length)}.99`, detail: readAmount(value).problem }
      : undefined;
  if (field === "closing_code")
    return closingCodes.has(value) ? undefined : { expected: "a code in the closing-codes table" };
  if (several && !values?.includes(value))
    return wordsIn(fieldNamed(field), value)
      ? undefined
      : { expected: `any of ${values?.join(", ")}` };
  if (values && !values.includes(value))
    return { expected: field === "state" ? "a postal code" : `one of ${values.join(", ")}` };
  return value.length > length
    ? { detail: `${field} is longer than ${length} characters` }
    : undefined;
}

function misplaced(field: FieldName, found: Day, fields: Fields, today: Day): Finding | undefined {
  const code = CRITICAL[field] ?? "DATE-ORDER";
  for (const earlier of NOT_BEFORE[field] ?? []) {
    const day = dayIn(fields[earlier]);
    if (day && found < day)
      return { code, field, found, detail: `it is before ${earlier}, ${day}` };
  }
  const closed = dayIn(fields.closed);
  if (!CRITICAL[field] && closed && found > closed)
    return { code, field, found, detail: `it is after closed, ${closed}` };
  if (found <= today) return undefined;
  return CRITICAL[field]
    ? { code, field, found, detail: "it is in the future" }
    : { code: "FUTURE-DATE", field, found };
}

/** A date field's value, if it is a valid one. */
export const dayIn = (value: string | undefined) => (value && isDay(value) ? value : undefined);

const AMOUNT = new RegExp(String.raw`^\d{1,${fieldNamed("compensation").length}}\.\d\d$`);

/** An amount field's cents, if it is a valid one. */
export const amountIn = (value: string | undefined) =>
  value && AMOUNT.test(value) ? BigInt(value.replace(".", "")) : undefined;
