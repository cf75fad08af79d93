import {
  headed,
  loadTables,
  type Runtime,
  snapshot,
  type System,
  tableRegister,
  today,
} from "@fundline/platform";
import {
  AGENCY_TABLE,
  counted,
  csvRows,
  plainAmount,
  readAmount,
  renderText,
  type Row,
  sheetSpecOf,
  type TableDefinition,
  UserError,
  readWholeSheet,
} from "@fundline/shared";
import type { TableCommand, TableResult } from "@fundline/update";
import { readAssignment } from "../assignments.ts";
import { ACCEPTED, type ExitStatus, FAILED, REFUSED } from "../exit-status.ts";
import { senderFor, withRuntime } from "../home.ts";
import { type InputFile, inputFile } from "../input-files.ts";
import { SYSTEMS } from "../systems.ts";
import { awaiting, carryOut } from "../orders.ts";
import { complain, print, writeAll } from "../terminal.ts";
import { readingBooks } from "./reading-books.ts";

const TABLES = SYSTEMS.flatMap((system) => system.tables.map((table) => ({ system, table })));

function tableNamed(name: string): { system: System; table: TableDefinition } {
  const found = TABLES.find(({ table }) => table.name === name.toLowerCase());
  if (!found)
    throw new UserError(
      `there is no table "${name}"; there are ${TABLES.map(({ table }) => table.name).join(", ")}`,
    );
  return found;
}

export async function loadTable(name: string, path: string): Promise<ExitStatus> {
  const { table } = tableNamed(name);
  const file = await inputFile(path);
  const command = await readTableFile(table.name, file);
  return withRuntime((runtime) => changeTable(runtime, command, file.name));
}

export async function readTableFile(name: string, file: InputFile): Promise<TableCommand> {
  const { table } = tableNamed(name);
  const spec = sheetSpecOf(table);
  const { rows, decimalComma } = await readWholeSheet(file, spec, table.name, complain);
  return {
    type: "load-table",
    table: table.name,
    rows: decimalComma ? rows.map((row) => withPoints(row, spec.amounts)) : rows,
  };
}

/** The writer reads a table's amounts with decimal points. */
function withPoints({ line, cells }: Row, amounts: readonly string[] = []): Row {
  const spelt = amounts.flatMap((column) => {
    const { value } = readAmount(cells[column] ?? "", { decimalComma: true });
    return value === undefined ? [] : [[column, plainAmount(value)]];
  });
  return { line, cells: { ...cells, ...Object.fromEntries(spelt) } };
}

/** Has the writer make a change, and says what came of it. `source` is the file that its lines are in. */
export async function changeTable(
  runtime: Runtime,
  command: TableCommand,
  source?: string,
): Promise<ExitStatus> {
  const order = { system: tableNamed(command.table).system.name, command };
  const result = await carryOut<TableResult>(runtime, senderFor({}, runtime.settings), order);
  if (!result) return FAILED;

  const { added, changed, deleted, problems, awaits } = result;
  for (const { line, column, code, problem } of problems) {
    const place = [source, source && `line ${line}`, column].filter(Boolean).join(", ");
    complain(`${place && `${place}: `}${problem}${code ? ` (${code})` : ""}`);
  }
  if (problems.length > 0) complain(`the ${command.table} table was not changed`);
  else if (awaits) await print(awaiting(awaits));
  else if (command.type === "delete-from-table")
    await print(`${command.table}: ${deleted} deleted`);
  else
    await print(
      `${command.table}: ${added} added, ${changed} changed, ${command.rows.length - added - changed} already there`,
    );
  return problems.length > 0 ? REFUSED : ACCEPTED;
}

export async function listTables(name: string | undefined): Promise<ExitStatus> {
  const tables = (name === undefined ? TABLES : [tableNamed(name)]).map(({ table }) => table);
  const rows = await readingBooks(({ db }) => loadTables(db, tables));
  for (const table of tables) {
    const own = rows[table.name] ?? [];
    if (name === undefined)
      await print(
        `${table.name.padEnd(16)}${counted(own.length, "row").padStart(12)}  ${table.title}`,
      );
    else
      await writeAll(
        csvRows(
          table.columns.map((column) => column.name),
          [own],
        ),
        "csv",
      );
  }
  return ACCEPTED;
}

function cellsFrom(table: TableDefinition, assignments: readonly string[]): Record<string, string> {
  const cells = Object.fromEntries(assignments.map(readAssignment));
  const stray = Object.keys(cells).find(
    (name) => !table.columns.some((column) => column.name === name),
  );
  if (stray)
    throw new UserError(
      `${table.name} has no column "${stray}"; it has ${table.columns.map(({ name }) => name).join(", ")}`,
    );
  return cells;
}

export function setRow(name: string, assignments: string[]): Promise<ExitStatus> {
  const { table } = tableNamed(name);
  const rows = [{ line: 1, cells: cellsFrom(table, assignments) }];
  return withRuntime((runtime) =>
    changeTable(runtime, { type: "amend-table", table: table.name, rows }),
  );
}

export function deleteRow(name: string, assignments: string[]): Promise<ExitStatus> {
  const { table } = tableNamed(name);
  const rows = [{ line: 1, cells: cellsFrom(table, assignments) }];
  return withRuntime((runtime) =>
    changeTable(runtime, { type: "delete-from-table", table: table.name, rows }),
  );
}

export async function printRegister(name: string | undefined): Promise<ExitStatus> {
  const tables =
    name === undefined
      ? [...TABLES.map(({ table }) => table), AGENCY_TABLE]
      : [tableNamed(name).table];
  await readingBooks(({ db, settings }) =>
    snapshot(db, async (tx) =>
      writeAll(renderText(await headed(tx, tableRegister(tx, tables, today(settings))))),
    ),
  );
  return ACCEPTED;
}
