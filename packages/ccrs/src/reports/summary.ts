import type { Connection, ReportDefinition, ReportRequest } from "@fundline/platform";
import {
  type Cells,
  column,
  type Column,
  grouped,
  type Report,
  type Section,
} from "@fundline/shared";
import { type FieldName, fieldNamed, wordsIn } from "../input/fields.ts";
import { authorityOf, regionOf } from "../input/file-number.ts";
import { AGENCY_REPORTS, AUTHORITIES, FORM_NUMBERS } from "../input/forms.ts";
import type { Case } from "../rules/case-edits.ts";
import { activityOf } from "../rules/progress.ts";
import { masterFilesOn, masterRecords } from "../store/master.ts";
import { choiceOf, regionIn } from "./parameters.ts";

// What the management reports have in common.

export const NARROWING = ["region", "authority", "activity"];

export function managementReport(
  heading: Omit<ReportDefinition, "regional" | "open">,
  make: (tx: Connection, request: ReportRequest) => Promise<Pick<Report, "notes" | "sections">>,
): ReportDefinition {
  return {
    ...heading,
    regional: true,
    async open(tx, request) {
      const { notes, sections } = await make(tx, request);
      const narrowed = NARROWING.filter((name) => name in request.filters).map(
        (name) => `Only ${name} ${request.filters[name]}`,
      );
      return {
        id: heading.id,
        title: heading.title,
        asOf: request.asOf ?? request.today,
        notes: [...notes, ...narrowed, "Cases with an accepted fatal error are left out."],
        sections,
      };
    },
  };
}

/** A 948 describes a complaint that is already on the 930.1A, so it is no case of its own. */
const CASE_FORMS = FORM_NUMBERS.filter((form) => form !== AGENCY_REPORTS);

export async function eachReportable(
  tx: Connection,
  request: ReportRequest,
  take: (record: Case) => void,
  forms: readonly string[] = CASE_FORMS,
): Promise<void> {
  const authority = choiceOf(request, "authority", [...AUTHORITIES.keys()]);
  const activity = choiceOf(request, "activity", ["complaint", "review"]);
  const files = await masterFilesOn(tx, request.asOf);
  for await (const records of masterRecords(tx, files, {
    forms,
    region: regionIn(request),
    only: "reportable",
  })) {
    for (const record of records) {
      if (authority && authorityOf(record.fileNumber) !== authority) continue;
      if (!activity || activityOf(record) === activity) take(record);
    }
  }
}

/** A field's value as a line of a summary, where nothing that was miskeyed is repeated. */
export function categoryOf({ fields }: Case, name: FieldName): string {
  const value = fields[name];
  const { values, length } = fieldNamed(name);
  if (value === undefined) return "(not given)";
  return (values ? values.includes(value) : value.length <= length) ? value : "(not valid)";
}

/** The same for a field that may hold several values, under each of which its case is counted. */
export function categoriesOf(record: Case, name: FieldName): string[] {
  const field = fieldNamed(name);
  return (field.several && wordsIn(field, record.fields[name] ?? "")) || [categoryOf(record, name)];
}

export function placeOf(record: Case) {
  const authority = authorityOf(record.fileNumber);
  return { authority, activity: activityOf(record), region: regionOf(record.fileNumber) };
}

export const PLACE_COLUMNS = [
  column.inHeading(column.code("authority", "Authority")),
  column.inHeading(column.text("activity", "Activity")),
];

export const REGION = column.code("region", "Region", 6);

export const caseKind = ({ authority, activity }: Cells) =>
  `${AUTHORITIES.get(String(authority))} ${activity === "review" ? "compliance reviews" : "complaints"}`;

/**
 * A section that counts cases. There is a row for each set of values in the `keys` columns, under
 * headings made of those that are printed in one, and with totals of the `counts`.
 */
export function tabulation(
  title: string,
  keys: readonly Column[],
  counts: readonly Column[],
  heading?: (first: Cells) => string,
) {
  const rows = new Map<string, Record<string, Cells[string]>>();
  const summed = counts.map(({ key }) => key);
  return {
    add(place: Cells, amounts: Readonly<Record<string, number>>): void {
      const identity = keys.map(({ key }) => place[key]).join("\0");
      const row = rows.get(identity) ?? {
        ...place,
        ...Object.fromEntries(summed.map((key) => [key, 0])),
      };
      rows.set(identity, row);
      for (const key in amounts) row[key] = Number(row[key]) + (amounts[key] ?? 0);
    },
    section(): Section {
      const sorted = [...rows].toSorted(([a], [b]) => (a < b ? -1 : 1)).map(([, row]) => row);
      const by = keys.filter(({ printed }) => printed).map(({ key }) => key);
      return {
        title,
        columns: [...keys, ...counts],
        rows: grouped([sorted], [{ by, heading, total: () => "Total" }], summed),
      };
    },
  };
}
