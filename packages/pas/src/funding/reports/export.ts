import type { Cells } from "@fundline/shared";
import { depthOf } from "../../books/rules/records.ts";
import { readFunding, type RecordRow } from "../../books/store/records.ts";
import type { PasExport } from "../../reports/definition.ts";
import { fundColumns } from "../../tables/appropriations.ts";
import { symbolOf, type Tables } from "../../tables/tables.ts";

/** By a record's depth: the levels that it gives rows for, and their balances. */
const FUNDING_LEVELS = [
  { authorized: "authorized", realized: "realized", apportionment: "apportioned" },
  {},
  { allotment: "allotted" },
  { assignment: "assigned" },
  { subassignment: "subassigned" },
] as const;

function fundingRows(row: RecordRow, tables: Tables): Cells[] {
  const { fund, allotment, program, region, area } = row;
  return Object.entries(FUNDING_LEVELS[depthOf(row)] ?? {}).map(([level, name]) => ({
    level,
    ...fundColumns(fund),
    fund: symbolOf(tables, fund),
    allotment,
    program,
    region,
    area,
    amount: row[name as "authorized"],
  }));
}

export const fundingExport: PasExport = {
  columns: [
    "level",
    "appropriation",
    "year",
    "allotment",
    "program",
    "region",
    "area",
    "amount",
    "fiscal_year",
    "fund",
  ],
  async *rows(tx, tables) {
    const rows = await readFunding(tx);
    const merged = new Set(rows.filter(({ facts }) => facts?.mergedInto).map(({ fund }) => fund));
    yield rows.filter(({ fund }) => !merged.has(fund)).flatMap((row) => fundingRows(row, tables));
  },
};
