import { defaultRows, keyOf, readTableRow } from "@fundline/shared";
import { expect } from "vitest";
import { RULEBOOK, TABLES } from "../subjects.ts";
import { indexTables } from "../tables/tables.ts";

const USUAL_PROGRAM = {
  name: "Block Grants",
  appropriation: "0162",
  consumption: "reservation",
  obligation_point: "obligation",
  last_stage: "contract",
};

/** `program` adds columns to the usual program, `tables` adds rows to any table, and `without` deletes accounts. */
export function tablesWith({ program = {}, tables = {}, without = [], controls = [] }) {
  const rows = { ...defaultRows(TABLES) };
  const own = {
    areas: ["0501", "0502", "0601"].map((office) => ({
      region: office.slice(0, 2),
      area: office.slice(2),
      name: office,
    })),
    appropriations: [{ appropriation: "0162", year: "X", title: "Community Development" }],
    programs: [{ program: "CDB", ...USUAL_PROGRAM, ...program }],
  };
  for (const table of TABLES) {
    const added = [...(own[table.name] ?? []), ...(tables[table.name] ?? [])].map((cells) => {
      const { row, problems } = readTableRow(
        table.columns,
        1,
        table.name === "programs" ? { ...USUAL_PROGRAM, ...cells } : cells,
      );
      expect([...problems, table.contradiction?.(row)].filter(Boolean)).toEqual([]);
      return row;
    });
    rows[table.name] = [
      ...new Map([...rows[table.name], ...added].map((row) => [keyOf(table, row), row])).values(),
    ];
  }
  rows.agency = controls.map((setting) => ({ setting, value: "on" }));
  rows.accounts = rows.accounts.filter(({ account }) => !without.includes(account));
  return indexTables(rows, RULEBOOK);
}
