import { type Connection, type ReportRequest, select } from "@fundline/platform";
import {
  type Day,
  firstMonthOf,
  fiscalYearOf,
  type LaidOut,
  lastDayOf,
  type Month,
  monthOf,
  shiftMonth,
  FieldError,
} from "@fundline/shared";
import { readOpenMonth } from "../books/store/books.ts";
import type { Commit } from "../books/store/journal-line.ts";
import {
  entriesAfter,
  findClose,
  lastMonthBefore,
  latestMonth,
  readClosedPeriods,
  readOpenedAfter,
} from "../books/store/periods.ts";
import { readTables } from "../books/store/tables.ts";
import {
  ACCOUNTS,
  AWARD_ACCOUNTS,
  BALANCES,
  carriedForward,
  closedAt,
} from "../books/store/totals.ts";
import type { Standards } from "../tables/standard-tacs.ts";
import type { Tables } from "../tables/tables.ts";
import { balancesBySpan } from "./balances.ts";

/** The books as they stood at one point. Every report reads through one, so none can change afterwards. */
export interface View {
  readonly tx: Connection;
  readonly tables: Tables;
  readonly asOf: Day;
  /** The report's "current month", and the first month of its fiscal year. */
  readonly month: Month;
  readonly yearStart: Month;
  /** The last period included: the month, or after a year-end the closing period. */
  readonly period: Month;
  readonly turn: number;
  /** Before anything had posted there is no "then" for the tables to be as of, and this is absent. */
  readonly tablesTurn: number | undefined;
  readonly maskAccounts?: boolean;
  readonly trial: boolean;
  /** Whether it is for the reports of the routine that had that turn. */
  readonly ofRoutine: boolean;
  /** Whether it is of a period as that turn closed it, or tried to. */
  readonly ofClose: boolean;
  /** A subquery with a row for each place: see `balancesBySpan`. Sum this, and not the journal. */
  readonly balances: string;
  /** Subqueries of each account's debits and credits: now, without the year's closing entries, and as the year opened. */
  readonly accounts: Readonly<Record<"now" | "beforeClosing" | "opening", string>>;
  /** The same of each project's obligations and outlays, which no closing entry touches. */
  readonly awardAccounts: Readonly<Record<"now" | "opening", string>>;
  /** A condition for the journal's rows of this month and later ones, which reads no earlier row. */
  since(month: Month): string;
  /** What to select from in place of a subquery that other copies of a report will need too. Say if it is long, and each region wants its own rows. */
  shared(subquery: string, use?: "by region"): Promise<string>;
  /** Where copies of a report keep the lines that they have in common, under a name for their rows and columns. */
  laidOut?(name: string): LaidOut;
  /** Subqueries, each with the rows of the table of that name that had been written by then. */
  readonly journal: string;
  readonly schedule: string;
  readonly payment: string;
  readonly paymentMove: string;
  readonly paymentHold: string;
  readonly scheduleItem: string;
}

export const LATEST_TURN = 2 ** 31 - 1;

interface Point {
  readonly turn: number;
  readonly asOf: Day;
  readonly period?: Month;
  readonly trial?: boolean;
  readonly ofRoutine?: boolean;
}

async function lastCommitWhere(
  tx: Connection,
  condition: string,
  value: unknown,
): Promise<Commit | undefined> {
  return (
    await select<Commit>(
      tx,
      `select * from pas.commit where ${condition} order by id desc limit 1`,
      [value],
    )
  )[0];
}

/** The books after a turn. A trial's own rows are laid over them. */
export async function viewAt(
  tx: Connection,
  standards: Standards,
  { turn, asOf, period: given, trial = false, ofRoutine = false }: Point,
): Promise<View> {
  const commit = await lastCommitWhere(tx, "turn <= $1", turn);
  const period = given ?? (await currentMonth(tx, commit, turn, asOf));
  const month = period.slice(0, 7);
  const rows = (table: string, condition: string) => {
    const tried = `union all select (json_populate_record(null::pas.${table}, content)).* from pas.trial_row where turn = ${turn} and table_name = '${table}'`;
    const inPeriod = given && /journal|ledger/.test(table) ? `where month <= '${period}'` : "";
    return `(select * from (select * from pas.${table} where ${condition} ${trial ? tried : ""}) written ${inPeriod})`;
  };
  const journal = rows("journal", `seq <= ${commit?.last_seq ?? 0}`);
  const ledger = rows("ledger", `commit_id <= ${commit?.id ?? 0}`);
  // Opening balances are brought forward, and are no month's or year's activity.
  const openedAfter = await readOpenedAfter(tx);
  const firstMonth = openedAfter ? shiftMonth(openedAfter, 1) : "";
  const inBooks = (start: Month) => (start > firstMonth ? start : firstMonth);
  const yearStart = inBooks(firstMonthOf(fiscalYearOf(month)));
  const closes = (await readClosedPeriods(tx, turn)).filter((close) => close.period <= period);
  const before = (start: Month) => closes.findLast((close) => close.period < start)?.period ?? "";
  const base = latestMonth(closes);
  const entries = entriesAfter(base, { journal, ledger });
  const unclosed = `(select * from ${entries.ledger} l where month <= '${month}')`;
  return {
    tx,
    tables: await readTables(tx, standards, commit && turn),
    tablesTurn: commit && turn,
    asOf,
    month,
    yearStart,
    period,
    turn,
    trial,
    ofRoutine,
    ofClose: given !== undefined,
    balances: balancesBySpan(carriedForward(BALANCES, base.period, entries), {
      month: before(inBooks(month)),
      year: before(yearStart),
    }),
    accounts: {
      now: carriedForward(ACCOUNTS, base.period, entries),
      beforeClosing: carriedForward(ACCOUNTS, base.period, { ...entries, ledger: unclosed }),
      opening: closedAt(ACCOUNTS, before(yearStart)),
    },
    awardAccounts: {
      now: carriedForward(AWARD_ACCOUNTS, base.period, entries),
      opening: closedAt(AWARD_ACCOUNTS, before(yearStart)),
    },
    since: (start) =>
      `seq > ${lastMonthBefore(closes, inBooks(start)).lastSeq} and month >= '${inBooks(start)}'`,
    shared: async (subquery) => subquery,
    journal,
    schedule: rows("schedule", `turn <= ${turn}`),
    payment: rows("payment", `id <= ${commit?.last_seq ?? 0}`),
    paymentMove: rows("payment_move", `turn <= ${turn}`),
    paymentHold: rows("payment_hold", `turn <= ${turn}`),
    scheduleItem: rows("schedule_item", `turn <= ${turn}`),
  };
}

/** The month that was open. One that had just been closed stays current until the next has begun. */
async function currentMonth(
  tx: Connection,
  commit: Commit | undefined,
  turn: number,
  asOf: Day,
): Promise<Month> {
  if (!commit) return monthOf(asOf);
  const closed = await findClose(tx, commit.month);
  return closed && closed.turn <= turn && monthOf(asOf) > commit.month
    ? shiftMonth(commit.month, 1)
    : commit.month;
}

/** The view of an earlier month, if that had been closed by then. */
export async function earlierView(
  { tx, tables, turn }: View,
  month: Month,
): Promise<View | undefined> {
  const close = await findClose(tx, month);
  return close && close.turn <= turn
    ? viewAt(tx, tables.standards, { turn: close.turn, asOf: lastDayOf(month), period: month })
    : undefined;
}

/** The view that a person asks for: now, as of a date, or of a closed month. */
export async function requestedView(
  tx: Connection,
  standards: Standards,
  { asOf, month, today }: ReportRequest,
): Promise<View> {
  if (month !== undefined && month !== (await readOpenMonth(tx))) {
    const close = await findClose(tx, month);
    if (!close)
      throw new FieldError(
        "month",
        `${month} is neither the open month nor one that has been closed`,
      );
    return viewAt(tx, standards, { turn: close.turn, asOf: lastDayOf(month), period: month });
  }
  const latest = await lastCommitWhere(tx, "booked_on <= $1", asOf ?? "infinity");
  if (asOf === undefined)
    return viewAt(tx, standards, {
      turn: LATEST_TURN,
      asOf: latest && latest.booked_on > today ? latest.booked_on : today,
    });
  return viewAt(tx, standards, { turn: latest?.turn ?? 0, asOf });
}
