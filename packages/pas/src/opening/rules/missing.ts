import {
  type Day,
  keyOf,
  readCode,
  readTableRow,
  type TableDefinition,
  type TableRow,
  type TableRows,
} from "@fundline/shared";
import { appropriations } from "../../tables/appropriations.ts";
import { areas } from "../../tables/offices.ts";
import { programs } from "../../tables/programs.ts";
import type { Tables } from "../../tables/tables.ts";
import { fundsWithSymbol } from "./funds.ts";
import type { OpeningSheets } from "./sheets.ts";

/** The rows that the tables lack for what the sheets name. What could not be a row is left for the edits to refuse. */
export function missingRows(
  sheets: OpeningSheets,
  tables: Tables,
  stored: TableRows,
  today: Day,
): Map<TableDefinition, Map<string, TableRow>> {
  const missing = new Map(
    [appropriations, programs, areas].map((table) => [table, new Map<string, TableRow>()]),
  );
  function add(table: TableDefinition, cells: TableRow): TableRow | undefined {
    const { row, problems } = readTableRow(table.columns, 0, cells);
    if (problems.length > 0 || table.contradiction?.(row)) return undefined;
    const [rows, key] = [missing.get(table), keyOf(table, row)];
    if (!rows?.has(key)) rows?.set(key, row);
    return row;
  }

  const complete = appropriations.completer?.(stored[appropriations.name] ?? [], today);
  const accounts = new Map<string, string | undefined>();
  function accountOf(symbol: string, title = symbol): string | undefined {
    if (!accounts.has(symbol)) {
      const [known] = fundsWithSymbol(tables, symbol) ?? [];
      const cells = known ? undefined : complete?.({ symbol, title }).value;
      accounts.set(
        symbol,
        known?.appropriation ?? (cells && add(appropriations, cells)?.appropriation),
      );
    }
    return accounts.get(symbol);
  }

  const rows = [...sheets.funds.rows, ...sheets.awards.rows].map(({ cells }) => cells);
  const lettered = new Set(
    rows.filter((cells) => cells.letter_of_credit).map((cells) => cells.program),
  );
  // Those that give a name come first.
  for (const { fund, title } of rows) if (fund && title) accountOf(fund, title);
  const names = (cells: TableRow) => [cells.program_name, cells.area_name].filter(Boolean).length;
  const seen = new Set<string>();
  for (const cells of rows.toSorted((a, b) => names(b) - names(a))) {
    const named = [cells.fund, cells.program, cells.region, cells.area].join("|");
    if (seen.has(named)) continue;
    seen.add(named);
    const appropriation = cells.fund && accountOf(cells.fund);
    const program = readCode(cells.program ?? "", 3).value;
    const [region = "", area] = [cells.region, cells.area].map(
      (cell) => readCode(cell ?? "", 2).value,
    );
    if (program && appropriation && !tables.programs.has(program))
      add(programs, {
        program,
        name: cells.program_name ?? program,
        appropriation,
        consumption: "reservation",
        obligation_point: "obligation",
        last_stage: "contract",
        ...(lettered.has(cells.program) && { letters_of_credit: "yes" }),
      });
    if (area && tables.regions.has(region) && !tables.areas.has(region + area))
      add(areas, { region, area, name: cells.area_name ?? `Area ${region}-${area}` });
  }
  return missing;
}
