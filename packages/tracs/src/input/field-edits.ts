import { cut } from "@fundline/shared";
import type { Code, Finding } from "../messages.ts";
import type { MatField } from "./layout.ts";
import { atLayoutField, atRecord, isEmpty, type MatRecord, readMatDate } from "./records.ts";

/** The edits that a record's layout states, field by field. */
export function editFields(record: MatRecord): Finding[] {
  const findings: Finding[] = [];
  for (const field of Object.values(record.layout.fields)) {
    const fault = field.note === "F" ? undefined : faultIn(cut(record.text, field), field);
    if (!fault) continue;
    const [code, expected] = fault;
    // A record that is cut short is one fault, however many fields it has lost.
    const cutShort = (code === "S" || code === "N") && record.text.length < field.last;
    const detail = cutShort ? `the record ends at column ${record.text.length}` : undefined;
    findings.push(atLayoutField(record, field, code, { expected, detail }));
    if (cutShort) break;
  }
  const { length } = record.layout;
  return record.text.length > length
    ? [...findings, atRecord(record, "W", { detail: `it runs on past column ${length}` })]
    : findings;
}

function faultIn(
  text: string,
  { note, type, first, last, values }: MatField,
): [Code, expected: string] | undefined {
  const width = last - first + 1;
  if (text === "") return note === "M" || note === "M0" ? ["S", "a value"] : undefined;
  if (type === "alphanumeric") {
    if (/[^ -~]/.test(text)) return ["X", "printable ASCII"];
  } else if (text.length !== width || !/^-?\d+$/.test(text)) {
    return [
      "N",
      type === "signed" ? `${width} digits, or a minus sign and ${width - 1}` : `${width} digits`,
    ];
  } else if (text.startsWith("-") && type !== "signed")
    return type === "numeric" ? ["P", "zero or more"] : ["N", `${width} digits`];

  if (note !== "M" && isEmpty(text)) return undefined;
  if (values && !values.includes(text))
    return ["F", values.length > 1 ? `one of ${values.join(", ")}` : `${values[0]}`];
  // A software release may well be called 0.
  if (isEmpty(text) && (type !== "alphanumeric" || text.length === width))
    return ["Z", "a value other than zero"];
  if (type === "date" && !readMatDate(text)) return ["D", "a date as MMDDYYYY"];
  return type === "time" && !/^([01]\d|2[0-3])[0-5]\d[0-5]\d$/.test(text)
    ? ["T", "a time as HHMMSS"]
    : undefined;
}
