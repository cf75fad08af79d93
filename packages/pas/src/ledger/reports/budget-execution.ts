import { select } from "@fundline/platform";
import { type Cells, column, type Group, groupBy, grouped } from "@fundline/shared";
import type { PasReport } from "../../reports/definition.ts";
import { admits, FUND_FILTERS } from "../../reports/filters.ts";
import { placeColumns, placeGroups, withFund } from "../../reports/places.ts";
import { oncePerView } from "../../reports/sharing.ts";
import { symbolOf } from "../../tables/tables.ts";
import {
  type AccountYear,
  budgetLines,
  type BudgetLines,
  EQUATIONS,
  LINES,
} from "../rules/budget-lines.ts";
import { reimbursableObligations } from "./award-years.ts";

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

/** Each fund's lines, before the year's closing entries. One whose lines are all zero is left out. */
export const budgetsOf = oncePerView(async (view): Promise<ReadonlyMap<string, BudgetLines>> => {
  const accounts = await select<AccountYear & { fund: string }>(
    view.tx,
    `select fund, account, sum(opening) as opening, sum(ending - opening) as change, sum(credits) as credits from (
       select fund, account, debit - credit as opening, 0 as ending, -credit as credits from ${view.accounts.opening} a
       union all select fund, account, 0, debit - credit, credit from ${view.accounts.beforeClosing} a) accounts
     group by 1, 2 order by 1`,
  );
  const reimbursable = await reimbursableObligations(view);
  return new Map(
    [...groupBy(accounts, ({ fund }) => fund)].flatMap(([fund, own]) => {
      const lines = budgetLines(fund, own, view.month, view.tables, reimbursable.get(fund));
      return Object.values(lines).some(Boolean) ? [[fund, lines]] : [];
    }),
  );
});

export const budgetExecution: PasReport = {
  id: "SF133",
  title: "SF-133, Report on Budget Execution and Budgetary Resources",
  due: ["monthly"],
  regional: false,
  filters: FUND_FILTERS,
  async sections(view, filters) {
    const budgets = [...(await budgetsOf(view))].filter(([fund]) => admits(filters, { fund }));
    const rows = budgets.flatMap(([fund, lines]): Cells[] => {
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
