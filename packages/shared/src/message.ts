export type Severity = "warning" | "accepted-fatal" | "fatal";

/** What a code means wherever it is raised. `explain` and the manual are made from these. */
export interface Explanation {
  readonly severity: Severity;
  /** The handbook's name for the message, or ours where it has none. */
  readonly text: string;
  readonly meaning: string;
  readonly remedy: string;
  /** Where the handbook does not fix when the message is given: what it leaves open. */
  readonly guess?: string;
}

/** Keyed by code. Where a handbook uses one code twice, the second key is `code/name`. */
export type Catalogue<Code extends string = string> = Readonly<Record<Code, Explanation>>;

/** One code raised against one transaction, with the values that caused it. */
export interface Finding<Code extends string = string> {
  readonly code: Code;
  /** Where a transaction has several records: which one. */
  readonly record?: string;
  readonly field?: string;
  /** The card columns of the field, such as `41-53`. */
  readonly columns?: string;
  readonly found?: string;
  readonly expected?: string;
  /** Plain decimals. */
  readonly requested?: string;
  readonly available?: string;
  /** The particulars as a phrase: `$1,200.00 requested, $950.00 available`. */
  readonly detail?: string;
}

/** A finding as users get it. */
export interface Message extends Finding {
  readonly severity: Severity;
  readonly text: string;
  readonly remedy: string;
}

export function fatal(text: string, meaning: string, remedy: string, guess?: string): Explanation {
  return { severity: "fatal", text, meaning, remedy, ...(guess && { guess }) };
}

export function warning(
  text: string,
  meaning: string,
  remedy: string,
  guess?: string,
): Explanation {
  return { ...fatal(text, meaning, remedy, guess), severity: "warning" };
}

export function toMessage<Code extends string>(
  catalogue: Catalogue<Code>,
  finding: Finding<Code>,
): Message {
  const { severity, text, remedy } = catalogue[finding.code];
  const { code: key, ...values } = finding;
  const code = printedCode(key);
  const particulars = particularsOf(finding);
  return {
    code,
    severity,
    text: particulars ? `${text}: ${particulars}` : text,
    ...values,
    remedy,
  };
}

function particularsOf({ record, field, columns, found, expected, detail }: Finding): string {
  const label = columns?.includes("-") ? "columns" : "column";
  const place = [field, columns && `(${label} ${columns})`].filter(Boolean).join(" ");
  const held = found === "" ? "is blank" : `holds "${found}"`;
  return [
    record,
    found !== undefined && `${place} ${held}`.trim(),
    expected && `expected ${expected}`,
    detail,
  ]
    .filter(Boolean)
    .join("; ");
}

export function printedCode(key: string): string {
  return key.replace(/\/.*/, "");
}
