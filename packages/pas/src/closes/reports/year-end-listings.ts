import { select, selectPages } from "@fundline/platform";
import { type Cells, column, fiscalYearOf, grouped, runsOf } from "@fundline/shared";
import { readTransaction } from "../../input/transaction.ts";
import { noteOf } from "../../recycle/rules/outcomes.ts";
import {
  isSameBatch,
  SELECT_WAITING,
  toWaiting,
  type WaitingRow,
} from "../../recycle/store/recycle.ts";
import { byBatch, FINANCIAL_COLUMNS } from "../../registers/reports/register-rows.ts";
import type { PasReport } from "../../reports/definition.ts";
import { admits, narrowing, PROJECT_FILTERS } from "../../reports/filters.ts";
import { shortName } from "../../tables/appropriations.ts";
import { sortAtYearEnd } from "../rules/drop.ts";

export const purgeListing: PasReport = {
  id: "PURGE",
  title: "Projects Purged at the Last Year-End",
  paragraph: "5-8d",
  due: ["after closing"],
  regional: true,
  filters: PROJECT_FILTERS,
  sections({ tx, journal }, filters) {
    async function* projects() {
      const pages = selectPages<{ fund: string }>(
        tx,
        `select fund, allotment, program, region, area, project, 1 as projects, amount as disbursed, facts->>'purgedIn' as purged_in
         from ${journal} j where length(month) > 7 and tac = '991' and ${narrowing(filters)}
           and month = (select max(month) from ${journal} j where length(month) > 7)
         order by fund, allotment, program, region, area, project`,
      );
      for await (const rows of pages)
        yield rows.map((row) => ({ ...row, symbol: shortName(row.fund) }));
    }
    const columns = [
      column.code("symbol", "Appropriation", 13),
      column.code("allotment", "Allotment", 9),
      column.code("program", "Program"),
      column.code("region", "Region", 6),
      column.code("area", "Area", 4),
      column.code("project", "Project", 15),
      column.code("purged_in", "Fiscal year", 11),
      column.count("projects", "Projects", 9),
      column.amount("disbursed", "Disbursed", 21),
    ];
    const groups = [
      { by: [], total: () => "All purged projects" },
      {
        by: ["symbol", "program"],
        total: ({ symbol, program }: Cells) => `${symbol}, program ${program}`,
      },
    ];
    return [{ columns, rows: grouped(projects(), groups, ["projects", "disbursed"]) }];
  },
};

export const droppedListing: PasReport = {
  id: "DROPPED",
  title: "Transactions Dropped From the Recycle File at the Last Year-End",
  paragraph: "5-3d",
  due: ["after closing"],
  regional: true,
  filters: PROJECT_FILTERS,
  async sections({ tx, tables, turn, trial, period }, filters) {
    const [close] = trial
      ? [{ turn, period }]
      : await select<{ turn: number; period: string }>(
          tx,
          "select turn, period from pas.close where length(period) > 7 and turn <= $1 order by turn desc limit 1",
          [turn],
        );
    // A trial dropped nothing, so its listing is of what a final run would have.
    const standing = trial
      ? "from_turn < $1 and (until_turn is null or until_turn > $1)"
      : "until_turn = $1";
    async function* dropped() {
      const pages = selectPages<WaitingRow>(
        tx,
        `${SELECT_WAITING} where ${standing} order by b.number, r.line`,
        [close?.turn ?? 0],
      );
      const year = fiscalYearOf(close?.period ?? "");
      for await (const batches of runsOf(pages, isSameBatch)) {
        yield batches
          .map((rows) => rows.map((row) => toWaiting(row)))
          .flatMap((lines) => (trial ? sortAtYearEnd(lines, tables, year).dropped : lines))
          .filter((waiting) => {
            const { fund, values: { allotment, program, region = "", area, project } = {} } =
              readTransaction(waiting.entered, tables, waiting.batch.arrivedOn) ?? {};
            return admits(filters, { fund: fund?.key, allotment, program, region, area, project });
          })
          .map(({ batch, line, entered, findings }) => ({
            batch: noteOf(batch),
            line,
            entered,
            entries: "",
            findings,
          }));
      }
    }
    return [{ columns: FINANCIAL_COLUMNS, rows: byBatch(dropped(), tables, "Dropped") }];
  },
};
