import {
  type Cells,
  firstMonthOf,
  fiscalYearOf,
  lastMonthOf,
  mapPages,
  shiftMonth,
} from "@fundline/shared";
import { readTables } from "../../books/store/tables.ts";
import { budgetsOf } from "../../ledger/reports/budget-execution.ts";
import { earlierView, type View } from "../../reports/view.ts";
import { ownAgency, symbolOf, type Tables } from "../../tables/tables.ts";
import { checkFiles, type RuleResult } from "../rules/check.ts";
import type { FileName } from "../rules/layouts.ts";
import { lineReader } from "../rules/lines.ts";
import type { Standard } from "../rules/rule.ts";
import { balanceRows, periodStart, ROWS_OF } from "./files.ts";

export function standardOfTables(tables: Tables): Pick<Standard, "agency" | "lists"> {
  return { agency: ownAgency(tables), lists: tables.lists };
}

async function budgetsByTas(view: View, { tables } = view) {
  const budgets = [...(await budgetsOf(view))];
  return new Map(budgets.map(([fund, lines]) => [symbolOf(tables, fund), lines]));
}

/** The lists are today's, as the Broker's are, whichever month is checked. */
export async function standardOf(view: View): Promise<Standard> {
  const fiscalYear = fiscalYearOf(view.month);
  const september = await earlierView(view, lastMonthOf(fiscalYear - 1));
  const before = september && (await budgetsByTas(september, view));
  return {
    ...standardOfTables(await readTables(view.tx, view.tables.standards)),
    fiscalYear,
    sf133: await budgetsByTas(view),
    // An M account begins its year with other funds' balances too.
    lastYear:
      before && ((tas) => (tas.includes("-M-") ? undefined : (before.get(tas)?.[2490] ?? 0n))),
  };
}

/** Numbered as in the file, whose first line is its headings. */
function asRead(file: FileName, rows: AsyncIterable<Cells[]>) {
  const read = lineReader(file);
  let line = 1;
  return mapPages(rows, (cells) => read(cells, ++line));
}

/** Checks the very rows that the three exports write. */
export async function checkOwnFiles(view: View): Promise<RuleResult[]> {
  const start = periodStart(view.month);
  const isFirst = start === firstMonthOf(fiscalYearOf(start));
  const previous = isFirst ? undefined : await earlierView(view, shiftMonth(start, -1));
  const sources = {
    A: asRead("A", ROWS_OF.A(view)),
    B: asRead("B", ROWS_OF.B(view)),
    C: asRead("C", ROWS_OF.C(view)),
    previous: previous && asRead("C", balanceRows(previous)),
  };
  return checkFiles(sources, await standardOf(view));
}
