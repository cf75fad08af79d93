import {
  chunkGauge,
  dateOrderOf,
  type Row,
  type Sheet,
  type SheetSpec,
  UnreadableInput,
} from "@fundline/shared";
import { FIELD_NAMES, fieldsOfKind } from "./fields.ts";
import { regionOf, regionOfOffice, spellFileNumber } from "./file-number.ts";

const ROWS_A_CHUNK = 10_000;

/** They stay in the stored file, and have no effect. */
const REMARKS = ["note", "notes", "comment", "comments", "remarks"];

const KEY = ["form", "action", "file_number"];

/** The headings of a spreadsheet to fill in. */
export const TEMPLATE = [...KEY, ...FIELD_NAMES, "note"];

export const SHEET: SheetSpec = {
  columns: [...KEY, ...FIELD_NAMES, "void", ...REMARKS],
  required: KEY,
  identifying: ["file_number"],
  amounts: fieldsOfKind("amount"),
  codes: ["file_number", ...fieldsOfKind("code")],
  texts: [...fieldsOfKind("text"), "void"],
  remarks: REMARKS,
};

export interface ChunkBody {
  readonly rows: readonly Row[];
  readonly decimalComma: boolean;
}

export function hasOthersCases({ rows }: ChunkBody, office: string | undefined): boolean {
  const own = regionOfOffice(office);
  return (
    own !== undefined &&
    rows.some(({ cells }) => regionOf(spellFileNumber(cells.file_number ?? "")) !== own)
  );
}

export async function* splitIntoChunks(
  sheet: Sheet,
): AsyncIterable<{ records: number; body: ChunkBody }> {
  const dates = dateSurvey(sheet);
  const chunk = (rows: Row[]) => ({
    records: rows.length,
    body: { rows, decimalComma: sheet.decimalComma },
  });
  const rows: Row[] = [];
  const gauge = chunkGauge(ROWS_A_CHUNK);
  for await (const page of sheet.rows()) {
    for (const row of page) {
      dates.note(row);
      rows.push(row);
      gauge.add(row.cells);
      if (gauge.cut()) yield chunk(rows.splice(0));
    }
  }
  dates.judge();
  if (rows.length > 0) yield chunk(rows);
}

/**
 * A date with the day first is an error in its own case alone, unless the file seems to be written
 * that way and has others, such as 03/04/80, that would then be misread.
 */
function dateSurvey({ headings }: Sheet) {
  const columns = fieldsOfKind("date").filter((name) => headings.includes(name));
  const seen = { "day-first": 0, "month-first": 0, either: 0 };
  let first: { line: number; column: string } | undefined;
  return {
    note({ line, cells }: Row) {
      for (const column of columns) {
        const order = dateOrderOf(cells[column] ?? "");
        if (order) seen[order]++;
        if (order === "day-first") first ??= { line, column };
      }
    },
    judge() {
      if (seen.either === 0 || seen["day-first"] <= seen["month-first"]) return;
      throw new UnreadableInput(
        "the date has the day first, so the file's other dates cannot be trusted either. Write them all month first, or as YYYY-MM-DD.",
        first,
      );
    },
  };
}
