import { selectPages } from "@fundline/platform";
import { STAGES } from "../../books/rules/balances.ts";
import { readOtherBalances } from "../../books/store/journal-line.ts";
import type { RecordRow } from "../../books/store/records.ts";
import type { PasExport } from "../../reports/definition.ts";
import { fundColumns } from "../../tables/appropriations.ts";
import { ATTRIBUTES, attributesIn } from "../../tables/attributes.ts";
import { symbolOf } from "../../tables/tables.ts";

export const projectsExport: PasExport = {
  columns: [
    "program",
    "year",
    "project",
    "region",
    "area",
    ...STAGES,
    "appropriation",
    "fiscal_year",
    "allotment",
    "project_name",
    "category_a",
    "category_b",
    "federal",
    "units",
    "holdback",
    "fees",
    "receivable",
    "undrawn",
    "closed_on",
    "fund",
    "fain",
    "listing",
    "starts",
    "ends",
    ...ATTRIBUTES,
  ],
  async *rows(tx, tables) {
    const sql =
      "select * from pas.project where coalesce(facts->>'purgedIn', facts->>'mergedInto') is null order by program, fund, project";
    for await (const rows of selectPages<RecordRow>(tx, sql)) {
      yield rows.map(({ other, facts, ...row }) => {
        const {
          units = 0n,
          holdback = 0n,
          fees = 0n,
          billed = 0n,
          collected = 0n,
          letter_authorized = 0n,
          letter_drawn = 0n,
        } = readOtherBalances(other);
        const { project_name, category_a, category_b, federal, closedOn } = facts ?? {};
        const balances = {
          units: Number(units),
          holdback,
          fees,
          receivable: billed - collected,
          undrawn: letter_authorized - letter_drawn,
        };
        return {
          ...row,
          ...fundColumns(row.fund),
          fund: symbolOf(tables, row.fund),
          fain: facts?.fain,
          listing: facts?.listing ?? tables.programs.get(row.program)?.listing,
          starts: facts?.starts,
          ends: facts?.ends,
          ...tables.programs.get(row.program)?.attributes,
          ...attributesIn(facts ?? {}),
          ...balances,
          project_name,
          category_a,
          category_b,
          federal,
          closed_on: closedOn ?? undefined,
        };
      });
    }
  },
};
