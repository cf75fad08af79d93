import type { Export, ReportDefinition } from "@fundline/platform";
import { type Cells, column, type Column, counted, type Day, details } from "@fundline/shared";
import { FIELD_NAMES, fieldNamed, OPEN_FIELDS } from "../input/fields.ts";
import { authorityOf, regionOf } from "../input/file-number.ts";
import { amountIn } from "../rules/case-edits.ts";
import { activityOf, daysOpen, stageOn } from "../rules/progress.ts";
import { columnNamed, readSort, readWhere } from "../rules/query.ts";
import { CURRENT, masterFilesOn, type MasterRecord, masterRecords } from "../store/master.ts";
import { formIn, lastDayIn, regionIn } from "./parameters.ts";

const WIDEST_TEXT = 40;

const USUAL_COLUMNS = [
  "form",
  "file_number",
  "reportable",
  "received",
  "closed",
  "closing_code",
  "respondent",
];

const COLUMNS: readonly Column[] = [
  column.text("form", "form", 6),
  column.code("file_number", "file_number", 15),
  column.code("region", "region", 2),
  column.code("fiscal_year", "fiscal_year", 2),
  column.code("authority", "authority", 1),
  column.text("reportable", "reportable", 5),
  column.text("errors", "errors"),
  column.text("stage", "stage", 22),
  column.count("days_in_stage", "days_in_stage"),
  column.count("days_open", "days_open"),
  ...FIELD_NAMES.map((name) => {
    const { kind, length } = fieldNamed(name);
    if (kind === "date" || kind === "amount") return column[kind](name, name);
    return column[kind === "code" ? "code" : "text"](name, name, Math.min(length, WIDEST_TEXT));
  }),
];

function recorded({ form, fileNumber, fields, errors, reportable }: MasterRecord): Cells {
  return {
    ...fields,
    form,
    file_number: fileNumber,
    reportable: String(reportable),
    errors: errors ? [...new Set(errors.map(({ code }) => code))].join(" ") : undefined,
    compensation: amountIn(fields.compensation) ?? fields.compensation,
  };
}

function queried(record: MasterRecord, day: Day): Cells {
  const { fileNumber, fields } = record;
  const standing = stageOn(fields, day);
  const days = daysOpen(fields, day);
  return {
    ...recorded(record),
    region: regionOf(fileNumber),
    fiscal_year: fileNumber.slice(3, 5),
    authority: authorityOf(fileNumber),
    activity: fields.activity ?? activityOf(record),
    stage: standing?.stage ?? (days === undefined ? undefined : "closed"),
    days_in_stage: standing?.days,
    days_open: days,
  };
}

/** CCRS 2-14. */
export const query: ReportDefinition = {
  id: "CASES-QUERY",
  title: "Query of the Case Files",
  frequency: "on request",
  regional: true,
  filters: ["region", "form", "where", "columns", "sort", "title"],
  async open(tx, request) {
    const { where = "", columns = "", sort = "", title } = request.filters;
    const named = columns.split(/[\s,]+/).filter(Boolean);
    const shown = new Set(
      (named.length > 0 ? named : USUAL_COLUMNS).map((name) =>
        columnNamed(COLUMNS, name, "columns"),
      ),
    );
    const matches = readWhere(where.trim(), COLUMNS, request.today);
    const order = readSort(sort, COLUMNS);
    const form = formIn(request);
    const region = regionIn(request);
    const day = lastDayIn(request);

    const found: Cells[] = [];
    const files = await masterFilesOn(tx, request.asOf);
    for await (const records of masterRecords(tx, files, { forms: form && [form.number], region }))
      found.push(...records.map((record) => queried(record, day)).filter(matches));
    // A row holds only what was asked for, whatever a format makes of it.
    const rows = found
      .toSorted(order)
      .map((row) => Object.fromEntries([...shown].map(({ key }) => [key, row[key]])));

    const notes = [
      form && `HUD ${form.number}`,
      region && `Only region ${region}`,
      where && `Where ${where}`,
      counted(rows.length, "case"),
    ];
    return {
      id: query.id,
      title: title || query.title,
      asOf: request.asOf ?? request.today,
      notes: notes.flatMap((note) => note || []),
      sections: [
        {
          columns: [...shown].map((chosen) => ({
            ...chosen,
            width: Math.max(chosen.width, chosen.key.length),
          })),
          rows: [details(rows)],
        },
      ],
    };
  },
};

/** Every case, without the complainant's details. */
export const caseExport: Export = {
  columns: [...new Set([...USUAL_COLUMNS, "errors", ...OPEN_FIELDS])],
  async *rows(tx) {
    for await (const records of masterRecords(tx, CURRENT)) yield records.map(recorded);
  },
};
