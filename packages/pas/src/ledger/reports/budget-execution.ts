import { select } from "@fundline/platform";
import { type Cells, column, type Group, groupBy, grouped } from "@fundline/shared";
import type { PasReport } from "../../reports/definition.ts";
import { FUND_FILTERS, narrowing } from "../../reports/filters.ts";
import { placeColumns, placeGroups, withFund } from "../../reports/places.ts";
import { symbolOf } from "../../tables/tables.ts";
import { type AccountYear, budgetLines, EQUATIONS, LINES } from "../rules/budget-lines.ts";

function partOf(line: number): string {
  if (line < 2000) return "Budgetary resources";
  if (line < 3000) return "Status of budgetary resources";
  return line < 4000 ? "Change in obligated balance" : "Outlays";
}

/** The lines that add up or repeat others are each a section of their own, so that a section's amounts can be summed. */
function sectionOf(line: number): string {
  if (line > 2000 && line < 2190) return `Detail ${line} of 2190`;
  const isTotal = line !== 1021 && line !== 2190 && EQUATIONS.some(([total]) => total === line);
  return isTotal ? `Total ${line}` : partOf(line);
}

export const budgetExecution: PasReport = {
  id: "SF133",
  title: "SF-133, Report on Budget Execution and Budgetary Resources",
  due: ["monthly"],
  regional: false,
  filters: FUND_FILTERS,
  async sections(view, filters) {
    // The report is of the year before its closing entries.
    const accounts = await select<AccountYear & { fund: string }>(
      view.tx,
      `select fund, account, sum(opening) as opening, sum(ending - opening) as change, sum(credits) as credits from (
         select fund, account, debit - credit as opening, 0 as ending, -credit as credits from ${view.accounts.opening} a
         union all select fund, account, 0, debit - credit, credit from ${view.accounts.beforeClosing} a) accounts
       where ${narrowing(filters)} group by 1, 2 order by 1`,
    );
    const rows = [...groupBy(accounts, ({ fund }) => fund)].flatMap(([fund, own]): Cells[] => {
      const lines = budgetLines(fund, own, view.month, view.tables);
      if (Object.values(lines).every((amount) => amount === 0n)) return [];
      return Object.entries(LINES).map(([line, description]) => ({
        ...withFund({ fund }),
        fund: symbolOf(view.tables, fund),
        part: partOf(Number(line)),
        section: sectionOf(Number(line)),
        line,
        description,
        amount: lines[Number(line) as keyof typeof LINES],
      }));
    });
    const columns = [
      ...placeColumns(["fund"]),
      column.inHeading(column.text("section", "Section")),
      column.code("line", "Line", 4),
      column.text("description", "Description", 64),
      column.amount("amount", "Amount", 22),
      column.inHeading(column.code("fund", "Fund")),
    ];
    const groups: Group[] = [
      ...placeGroups(view.tables, ["fund"], []).slice(1),
      { by: ["part"], heading: ({ part }) => `${part}` },
    ];
    return [{ columns, rows: grouped([rows], groups, []) }];
  },
};
