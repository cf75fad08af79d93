import {
  type Cells,
  column,
  details,
  joinedLines,
  type Message,
  type Section,
} from "@fundline/shared";
import { FIELD_NAMES, type Fields, withheld } from "../input/fields.ts";
import { ACTION_NAMES, messagesFor } from "../rules/outcome.ts";
import type { MasterRecord } from "../store/master.ts";
import type { ListedTransaction } from "../store/runs.ts";
import { ERROR_TYPES } from "./listing-counts.ts";

// The listings that print cases.

const COLUMNS = [
  column.text("update", "Update", 7),
  column.code("file_number", "File number", 15),
  column.text("error_type", "Type of error", 14),
  column.text("source", "Source", 60),
  column.beneath(column.text("record", "Now")),
  column.beneath(column.text("previous", "Was")),
  column.beneath(column.text("given", "Given")),
  column.lines(column.text("errors", "Error")),
];

/** CCRS 2-6a(1): an asterisk precedes each element that was changed. */
function spelt(fields: Fields, changed?: Fields | null): string {
  const shown = withheld(fields);
  let line = "";
  for (const name of FIELD_NAMES) {
    const star = changed?.[name] === undefined ? "" : "*";
    const value = shown[name];
    if (star || value !== undefined) line += `${line && " | "}${star}${name}=${value ?? ""}`;
  }
  return line;
}

function errorCells(messages: readonly Message[]): Cells {
  const worst = (["fatal", "accepted-fatal", "warning"] as const).find((wanted) =>
    messages.some(({ severity }) => severity === wanted),
  );
  if (!worst) return {};
  return {
    error_type: ERROR_TYPES[worst],
    errors: joinedLines(messages.map(({ code, text }) => `${code} ${text}`)),
  };
}

function transactionCells({
  action,
  fileNumber,
  disposition,
  file,
  line,
  fields,
  replaced,
  findings,
  errors,
}: ListedTransaction): Cells {
  const data = spelt(fields, replaced);
  const accepted = disposition === "accepted";
  const was = replaced ? spelt(Object.assign({}, fields, replaced)) : undefined;
  const { error_type, errors: messages } = errorCells(messagesFor(findings, errors));
  return {
    update: ACTION_NAMES[action],
    file_number: fileNumber,
    error_type: disposition === "void" ? "Void" : error_type,
    source: file === null ? undefined : `${file}, line ${line}`,
    record: accepted && action !== "D" ? data : undefined,
    previous: accepted && action === "D" ? data : was,
    given: accepted ? undefined : data,
    errors: messages,
  };
}

function listing<Row>(
  pages: AsyncIterable<Row[]> | readonly Row[][],
  cellsOf: (row: Row) => Cells,
): Section {
  async function* rows() {
    for await (const page of pages) yield details(page.map(cellsOf));
  }
  return { columns: COLUMNS, rows: rows() };
}

export const transactionListing = (pages: AsyncIterable<ListedTransaction[]> | []) =>
  listing(pages, transactionCells);

export const recordListing = (pages: AsyncIterable<MasterRecord[]>) =>
  listing(pages, ({ fileNumber, fields, errors }) => ({
    file_number: fileNumber,
    record: spelt(fields),
    ...errorCells(messagesFor(errors)),
  }));
