import { loadTables, tableRegister } from "@fundline/platform";
import { column, details } from "@fundline/shared";
import type { PasReport } from "../../reports/definition.ts";
import { tableDefinitions } from "../../tables/tables.ts";

const LINE_WIDTH = 132;

export const tableListing: PasReport = {
  id: "TABLES",
  title: "Table Listings",
  paragraph: "5-3b",
  due: [],
  regional: false,
  filters: [],
  async sections({ tx, tables, tablesTurn }) {
    const definitions = tableDefinitions(tables.standards);
    const stored = await loadTables(tx, definitions, tablesTurn);
    return definitions.map(({ name, title, columns }) => {
      const rows = stored[name] ?? [];
      let used = 0;
      const shown = columns.map(({ name: key, digits, appended }) => {
        const width = Math.min(
          rows.reduce((widest, row) => Math.max(widest, row[key]?.length ?? 0), key.length),
          40,
        );
        const own = {
          ...(digits === undefined ? column.text : column.code)(key, key, width),
          appended,
        };
        return (used += width + 1) > LINE_WIDTH ? column.beneath(own) : own;
      });
      return { title: `${title}: ${name}`, columns: shown, rows: [details(rows)] };
    });
  },
};

export const tableChanges: PasReport = {
  id: "TABLE-REGISTER",
  title: "Table Maintenance Register",
  paragraph: "5-3b",
  due: [],
  regional: false,
  filters: [],
  sections: ({ tx, tables, asOf, tablesTurn }) => [
    ...tableRegister(tx, tableDefinitions(tables.standards), asOf, tablesTurn).sections,
  ],
};
