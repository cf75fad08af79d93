import { type Column, column, type Report, type Section } from "../model.ts";
import { outline } from "../outline.ts";
import { isFigure } from "../printed.ts";
import { type Archive, newArchive } from "./archive.ts";
import { contents, type ListedSheet, sheetName } from "./contents.ts";
import { openWorksheet, type Worksheet } from "./worksheet.ts";

const EXCEL_ROWS = 1_048_576;

interface Workbook {
  readonly archive: Archive;
  readonly sheets: ListedSheet[];
  readonly mostRows: number;
}

/** Each section is a sheet of details and a sheet of totals, so that no sum counts an amount twice. */
export async function* renderXlsx(
  report: Report,
  mostRows = EXCEL_ROWS,
): AsyncIterable<Uint8Array> {
  const workbook: Workbook = { archive: newArchive(), sheets: [], mostRows };
  const { archive, sheets } = workbook;
  for (const section of report.sections)
    yield* writeSection(workbook, section, section.title ?? report.id);

  const about = addSheet(workbook, "About", "", [
    column.text("item", "Item", 10),
    column.text("value", "This report", 100),
  ]);
  if (report.agency) about.add(["Agency", report.agency]);
  about.add(["Report", report.id]);
  about.add(["Title", report.title]);
  about.add(["As of", report.asOf]);
  for (const note of report.notes) about.add(["Note", note]);
  for (const { title } of report.sections) if (title) about.add(["Section", title]);
  about.add([
    "Amounts",
    "Totals are on sheets of their own. An amount of more than 15 digits is text, which SUM leaves out.",
  ]);
  about.end();

  for (const [path, xml] of Object.entries(contents(sheets))) archive.open(path).end(xml);
  archive.end();
  yield* archive.take();
}

async function* writeSection(
  workbook: Workbook,
  { columns, rows }: Section,
  title: string,
): AsyncIterable<Uint8Array> {
  const figures = columns.filter(isFigure);
  const totalColumns = [
    column.text("total", "Total", 50),
    column.text("under", "Under", 50),
    column.count("level", "Level"),
    ...figures,
  ];
  const headingsOver = outline();
  let details = addSheet(workbook, title, "", columns);
  let totals: Worksheet | undefined;
  const endTotals = () => {
    totals?.end();
    totals = undefined;
  };

  for await (const page of rows) {
    for (const row of page) {
      const headings = headingsOver(row);
      if (row.kind === "detail") {
        if (details.rows() === workbook.mostRows) {
          details.end();
          endTotals();
          details = addSheet(workbook, title, "", columns);
        }
        details.add(columns.map(({ key }) => row.cells[key]));
      } else if (row.kind === "total") {
        if (totals?.rows() === workbook.mostRows) endTotals();
        totals ??= addSheet(workbook, title, " totals", totalColumns);
        const under = headings.map(({ text }) => text).join("; ");
        totals.add([row.label, under, row.level, ...figures.map(({ key }) => row.cells[key])]);
      }
    }
    yield* workbook.archive.take();
  }
  details.end();
  endTotals();
}

function addSheet(
  { archive, sheets }: Workbook,
  title: string,
  suffix: string,
  columns: readonly Column[],
): Worksheet {
  const listed = {
    name: sheetName(title, suffix, sheets),
    path: `worksheets/sheet${sheets.length + 1}.xml`,
    range: "",
  };
  sheets.push(listed);
  const sheet = openWorksheet(archive.open(`xl/${listed.path}`), columns);
  return { ...sheet, end: () => (listed.range = sheet.end()) };
}
