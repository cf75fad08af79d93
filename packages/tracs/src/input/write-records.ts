import { type FieldValue, punch, text } from "@fundline/shared";
import type { RecordLayout } from "./layout.ts";
import { matDate } from "./records.ts";
import { type FieldKey, type Kind, releaseOf, USUAL_RELEASE } from "./releases.ts";

export type RecordValues<Of extends Kind> = Partial<Record<FieldKey<Of>, FieldValue>>;

/** A number is zero-filled, after any minus sign, and a date is given as `YYYY-MM-DD`. */
function writeRecord(
  { recordType, section, length, fields }: RecordLayout,
  given: Readonly<Record<string, FieldValue>>,
): string {
  const values: Record<string, FieldValue> = {
    identifier: recordType,
    release: USUAL_RELEASE,
    indicator: section,
    ...given,
  };
  return Object.entries(fields).reduce((record, [key, { first, last, type }]) => {
    const value = values[key] ?? (type === "numeric" || type === "signed" ? 0 : "");
    const width = last - first + 1;
    const spelt =
      typeof value === "string"
        ? value.replace(/^\d{4}-\d\d-\d\d$/, (day) => (type === "date" ? matDate(day) : day))
        : value < 0
          ? `-${String(-value).padStart(width - 1, "0")}`
          : String(value).padStart(width, "0");
    return punch(record, key, text(first, last), spelt);
  }, " ".repeat(length));
}

export interface GroupValues {
  readonly header: RecordValues<"header">;
  readonly summary?: RecordValues<"summary">;
  readonly claims?: readonly RecordValues<"claim">[];
  readonly requests?: readonly RecordValues<"request">[];
  readonly deletions?: readonly RecordValues<"deletion">[];
}

/** One header-to-trailer group, with its record numbers and counts filled in. */
export function writeGroup({
  header,
  summary,
  claims = [],
  requests = [],
  deletions = [],
}: GroupValues): string {
  const mat30 = summary
    ? [
        ["payment", { summaries: 1, claims: claims.length, requests: requests.length }] as const,
        ["summary", summary] as const,
      ]
    : [];
  const body = [
    ...mat30,
    ...claims.map((claim) => ["claim", claim] as const),
    ...requests.map((request) => ["request", request] as const),
    ...deletions.map((deletion) => ["deletion", deletion] as const),
  ];
  const counts = {
    mat30s: summary ? 1 : 0,
    mat31s: deletions.length,
    totalRecords: body.length + 2,
  };
  return [["header", { ...counts, ...header }] as const, ...body, ["trailer", {}] as const]
    .map(
      ([kind, values], at) =>
        `${writeRecord(releaseOf(USUAL_RELEASE)[kind], { recordNumber: at + 1, ...values })}\n`,
    )
    .join("");
}
