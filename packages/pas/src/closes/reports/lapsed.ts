import { selectPages } from "@fundline/platform";
import { type Cents, firstDayOf } from "@fundline/shared";
import type { Place } from "../../books/rules/records.ts";
import { readOpenMonth } from "../../books/store/books.ts";
import type { PasExport } from "../../reports/definition.ts";
import { symbolOf } from "../../tables/tables.ts";
import { LAPSE } from "../rules/lapse.ts";
import { closingPeriod, yearToClose } from "../rules/year-end.ts";

const STEPS = {
  apportioned: "apportion",
  allotted: "allot",
  assigned: "assign",
  subassigned: "subassign",
  reserved: "126",
} as const;

type Lapsed = Place & { amount: Cents } & Record<keyof typeof STEPS, Cents | null>;

/** A sheet for `process` that would put back what lapsed at the last year-end, from the top down. */
export const lapsedExport: PasExport = {
  columns: "office tac program fund allotment region area project amount date".split(" "),
  async *rows(tx, tables) {
    const openMonth = await readOpenMonth(tx);
    if (!openMonth) return;
    const period = closingPeriod(yearToClose(openMonth));
    const programs = [...tables.programs.values()];
    const anyProgramOf = (fund: string) =>
      programs.find(({ appropriation }) => fund.startsWith(`${appropriation}/`))?.code ?? "";
    const pages = selectPages<Lapsed>(
      tx,
      `select * from pas.journal where seq > (select last_seq from pas.close where period = left($1, 7))
         and month = $1 and tac = $2 and batch = '' order by fund, seq desc`,
      [period, LAPSE],
    );
    for await (const rows of pages)
      yield rows.map(({ fund, program, allotment, region, area, project, amount, ...moved }) => ({
        office: "HQ",
        tac: Object.entries(STEPS).find(([name]) => moved[name as "reserved"])?.[1],
        program: program || anyProgramOf(fund),
        fund: symbolOf(tables, fund),
        allotment,
        region,
        area,
        project,
        amount,
        date: firstDayOf(openMonth),
      }));
  },
};
