import { columnsOf, cut, type Field, text, unusedColumns } from "@fundline/shared";
import { cutCard, locate } from "../cards/entered.ts";
import { type FieldName, type FieldRule, FIELDS } from "../cards/fields.ts";
import type { Code, Finding } from "../cards/findings.ts";
import { CARD_WIDTH, type CardLayout } from "../cards/layouts.ts";
import type { Transaction } from "./transaction.ts";

/** A finding that points at a field and says what it holds. */
export function atField(
  t: Transaction,
  field: FieldName,
  code: Code,
  particulars?: Pick<Finding, "expected" | "detail">,
): Finding {
  return { code, ...locate(t.entered, t.layout, field), ...particulars };
}

export function isBlank(t: Transaction, field: FieldName): boolean {
  return t.values[field] === undefined && !t.unreadable.some((bad) => bad.field === field);
}

/** What a kind of transaction asks of its fields. */
export interface FieldDemands {
  readonly required: readonly FieldName[];
  readonly allows: (field: FieldName) => boolean;
  /** Its own message for a fault, where Appendix 23 gives it one. */
  readonly codeFor?: (
    field: FieldName,
    fault: "missing" | "present" | "invalid",
  ) => Code | undefined;
}

/** The missing, present and invalid edits of Appendix 23, part 2. At most one finding to a field. */
export function editFields(t: Transaction, { required, allows, codeFor }: FieldDemands): Finding[] {
  const findings: Finding[] = [];
  const invalid = (field: FieldName, particulars: Pick<Finding, "expected" | "detail">) =>
    findings.push(
      atField(t, field, codeFor?.(field, "invalid") ?? FIELDS[field].invalid, particulars),
    );
  const present = (field: FieldName) =>
    findings.push(
      atField(t, field, codeFor?.(field, "present") ?? "PRESENT", {
        detail: `TAC ${t.tac.code}${t.modifier} takes none`,
      }),
    );

  for (const field of required) {
    if (!isBlank(t, field)) continue;
    const finding = atField(t, field, codeFor?.(field, "missing") ?? "MISSING");
    const isNoDate = finding.found && FIELDS[field].kind === "date";
    findings.push(isNoDate ? { ...finding, detail: "programs write that for no date" } : finding);
  }
  for (const { field, problem } of t.unreadable) {
    if (allows(field)) invalid(field, { detail: problem });
    else present(field);
  }
  for (const name in t.values) {
    const field = name as FieldName;
    const value = t.values[field];
    const { pattern, expected, doubt }: FieldRule = FIELDS[field];
    const detail = doubt?.(value as string);
    // An amount that is not used may be punched as zeros, and line 0 is a batch's header.
    if (value === 0n) {
      if (required.includes(field) && field !== "target_line") invalid(field, { expected });
    } else if (!allows(field)) present(field);
    else if (detail) invalid(field, { detail });
    else if (pattern && !pattern.test(value as string)) invalid(field, { expected });
  }
  return findings;
}

const unusedOf = new WeakMap<CardLayout, Field[]>();

/** Text outside every field usually means that the card's columns have shifted. */
export function editUnusedColumns(
  { entered, layout }: Transaction,
  codeFor: (gap: Field) => Code | undefined,
): Finding[] {
  if (typeof entered !== "string") return [];
  let gaps = unusedOf.get(layout);
  if (!gaps) unusedOf.set(layout, (gaps = unusedColumns(layout, 9, CARD_WIDTH)));
  if (entered.length > CARD_WIDTH && cutCard(entered) === undefined)
    gaps = [...gaps, text(CARD_WIDTH + 1, entered.length)];
  return gaps
    .filter((gap) => cut(entered, gap) !== "")
    .map((gap) => ({
      code: codeFor(gap) ?? "COLUMNS",
      columns: columnsOf(gap),
      detail: `there is text in ${columnsOf(gap)}`,
    }));
}
