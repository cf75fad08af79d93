import { select, selectPages } from "@fundline/platform";
import {
  type Cells,
  type Cents,
  type Day,
  groupBy,
  mapPages,
  type Month,
  shiftMonth,
} from "@fundline/shared";
import { OPENING } from "../../books/rules/system-entries.ts";
import { awardYears, ofProgram } from "../../ledger/reports/award-years.ts";
import { budgetsOf } from "../../ledger/reports/budget-execution.ts";
import { AWARD_FIGURES, type AwardFigures } from "../../ledger/rules/budget-lines.ts";
import type { View } from "../../reports/view.ts";
import type { Attributes } from "../../tables/attributes.ts";
import type { AccountSymbol } from "../../tables/symbols.ts";
import type { FileName } from "../rules/layouts.ts";
import { balancesOf, classified, resourcesOf, rowOf, rowOfZeros } from "../rules/rows.ts";

// The rows of Files A, B and C for a view's month. What an award lacks is left empty.

type Classified = Attributes & { readonly fund: string };
type OfAward = Classified & { readonly fain: string };
type Transaction = OfAward & { readonly amount: Cents; readonly posted: Day | null };

/** A row has 56 cells, so a page has few. */
const PAGE = 500;

const ATTRIBUTES = ["park", "object_class", "funding_source", "defc"];

const SUMS = AWARD_FIGURES.map((name) => `sum(${name}) as ${name}`).join(", ");

const inOrder = (names: readonly string[]) => names.map((name) => `${name} collate "C"`).join(", ");

/** The awards, with `4100` spelt `410` and an empty text for what is missing. */
async function awardsOf(view: View): Promise<string> {
  return `(
    select fund, program, project, coalesce(fain, '') as fain, coalesce(park, '') as park, funding_source,
           coalesce(case when object_class like '___0' then left(object_class, 3) else object_class end, '') as object_class,
           coalesce(defc, '') as defc, ${AWARD_FIGURES.join(", ")}
    from ${await awardYears(view)} awards)`;
}

function symbolIn({ tables }: View, fund: string): AccountSymbol {
  const symbol = tables.funds.get(fund)?.symbol;
  if (!symbol) throw new Error(`fund ${fund} has obligations, and is not in the tables`);
  return symbol;
}

async function* fileA(view: View): AsyncIterable<Cells[]> {
  yield [...(await budgetsOf(view))].map(([fund, lines]) =>
    rowOf("A", { ...symbolIn(view, fund), ...resourcesOf(lines) }),
  );
}

async function* fileB(view: View): AsyncIterable<Cells[]> {
  const key = ["fund", ...ATTRIBUTES];
  const rows = await select<Classified & AwardFigures>(
    view.tx,
    `select ${key}, ${SUMS} from ${await awardsOf(view)} awards group by ${key} order by ${inOrder(key)}`,
  );
  const byFund = groupBy(rows, ({ fund }) => fund);
  const funds = new Set([...(await budgetsOf(view)).keys(), ...byFund.keys()]);
  yield [...funds].toSorted().flatMap((fund) => {
    const symbol = symbolIn(view, fund);
    const own = byFund.get(fund);
    return own
      ? own.map((row) => rowOf("B", { ...symbol, ...classified(row), ...balancesOf(row) }))
      : [rowOfZeros(symbol)];
  });
}

/** Treasury takes October and November together. */
export function periodStart(month: Month): Month {
  return month.endsWith("-11") ? shiftMonth(month, -1) : month;
}

/** One for each card that changed an award's obligation. A move to another area nets to nothing. */
async function* transactionRows(view: View): AsyncIterable<Cells[]> {
  const start = periodStart(view.month);
  const inPeriod = (date: string) =>
    `case when to_char(${date}, 'YYYY-MM') between '${start}' and '${view.month}' then ${date} end`;
  const inherited = ["fain", ...ATTRIBUTES];
  // A window, since a join of two subqueries that Postgres cannot size may be planned as a loop.
  const pages = selectPages<Transaction>(
    view.tx,
    `select * from (
       select fund, project, program, seq, amount, posted, ${inherited.map((name) => `max(${name}) over award as ${name}`)} from (
         select fund, program, project, ${inherited}, null::bigint as seq, null::numeric as amount, null::date as posted
         from ${await awardsOf(view)} awards
         union all
         select fund, program, project, ${inherited.map(() => "null")}, min(seq),
                -sum(case ${ofProgram(view, "obligationPoint")} when 'reserved' then reserved else obligated end),
                min(coalesce(${inPeriod("effective_on")}, ${inPeriod("processed_on")}))
         from ${view.journal} j
         where ${view.since(start)} and length(month) = 7 and project <> '' and coalesce(reserved, obligated) is not null
           and not (tac = '${OPENING}' and batch = '')
         group by project, program, fund, submission_id, line) parts
       window award as (partition by project, program, fund)) described
     where amount <> 0 order by fund, project, program, seq`,
    [],
    PAGE,
  );
  yield* mapPages<Transaction, Cells>(pages, (row) =>
    rowOf("C", {
      ...symbolIn(view, row.fund),
      fain: row.fain,
      ...classified(row),
      posted: row.posted?.replaceAll("-", ""),
      transaction: row.amount,
    }),
  );
}

/** Two programs' projects with one FAIN in a fund are one award. Those with none are kept apart. */
export async function* balanceRows(view: View): AsyncIterable<Cells[]> {
  const key = ["fund", "fain", ...ATTRIBUTES];
  const unnumbered = "case when fain = '' then project || ' ' || program end";
  const pages = selectPages<OfAward & AwardFigures>(
    view.tx,
    `select ${key}, ${SUMS} from ${await awardsOf(view)} awards where project <> ''
     group by ${key}, ${unnumbered} order by ${inOrder(key)}, ${unnumbered}`,
    [],
    PAGE,
  );
  yield* mapPages<OfAward & AwardFigures, Cells>(pages, (row) =>
    rowOf("C", {
      ...symbolIn(view, row.fund),
      fain: row.fain,
      ...classified(row),
      ...balancesOf(row),
    }),
  );
}

async function* fileC(view: View): AsyncIterable<Cells[]> {
  yield* transactionRows(view);
  yield* balanceRows(view);
}

export const ROWS_OF: Readonly<Record<FileName, (view: View) => AsyncIterable<Cells[]>>> = {
  A: fileA,
  B: fileB,
  C: fileC,
};
