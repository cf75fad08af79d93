import { type Queryable, select } from "@fundline/platform";
import type { Cents, Month } from "@fundline/shared";
import { type Level, LEVELS, type Stage, STAGES } from "../books/rules/balances.ts";
import { balance, type ControlRecord, type Place, type Records } from "../books/rules/records.ts";
import {
  BEFORE_THE_BOOKS,
  entriesAfter,
  latestMonth,
  readClosedPeriods,
} from "../books/store/periods.ts";
import { adopt, readFunding } from "../books/store/records.ts";
import { closedAt, SPENDING } from "../books/store/totals.ts";
import { readOpenMonth } from "../books/store/books.ts";
import { inHand } from "../funding/rules/control-levels.ts";
import { expiredBalance } from "../funding/rules/obligations.ts";
import {
  type Ending,
  endingOf,
  MISCELLANEOUS_RECEIPTS,
  type Phase,
  phaseOf,
  shortName,
} from "../tables/appropriations.ts";
import { symbolOf, type Tables } from "../tables/tables.ts";

export type { Place };

export interface FundsLine extends Place, Record<Stage, Cents> {
  readonly level: Level;
  readonly code: string;
  readonly name: string;
  /** Its fund's Treasury account symbol. */
  readonly symbol: string;
  /** Only an unexpired fund's money is available. */
  readonly phase: Phase;
  /** What it has been given to use. */
  readonly funds: Cents;
  /** What its projects have used of that, each at its program's point of consumption. */
  readonly used: Cents;
}

const FUNDS_AT = ["apportioned", "allotted", "allotted", "assigned", "subassigned"] as const;

function usedBy(record: ControlRecord, tables: Tables): Cents {
  if (record.depth < 2)
    return record.children.reduce((total, child) => total + usedBy(child, tables), 0n);
  return balance(record, tables.programs.get(record.place.program)?.consumption ?? "reserved");
}

function toLine(record: ControlRecord, tables: Tables, month: Month): FundsLine {
  const { place, depth } = record;
  const { fund, allotment, program, region, area } = place;
  const names = [
    tables.funds.get(fund)?.title,
    "",
    tables.programs.get(program)?.name,
    tables.regions.get(region)?.name,
    tables.areas.get(region + area)?.name,
  ];
  return {
    ...place,
    ...(Object.fromEntries(STAGES.map((stage) => [stage, balance(record, stage)])) as Record<
      Stage,
      Cents
    >),
    level: LEVELS[depth] ?? "fund",
    code: [shortName(fund), allotment, program, region, `${region}-${area}`][depth] ?? "",
    name: names[depth] ?? "",
    symbol: symbolOf(tables, fund),
    phase: phaseOf(tables.funds.get(fund), month),
    funds: balance(record, FUNDS_AT[depth] ?? "subassigned"),
    used: usedBy(record, tables),
  };
}

/** Every funding record, each after the one above it. For a region, only its own. */
export async function fundsLines(
  db: Queryable,
  tables: Tables,
  region?: string,
): Promise<FundsLine[]> {
  const { records, month } = await readRecords(db);
  return records
    .filter(({ place }) => (region ?? place.region) === place.region)
    .map((record) => toLine(record, tables, month));
}

async function readRecords(db: Queryable) {
  const records: Records = new Map();
  adopt(records, await readFunding(db));
  const own = [...records.values()].filter(
    ({ place: { fund } }) =>
      fund !== MISCELLANEOUS_RECEIPTS && !records.get(fund)?.facts.mergedInto,
  );
  return { records: own, month: (await readOpenMonth(db)) ?? "" };
}

export interface EndingFund extends Ending {
  readonly symbol: string;
  /** What is unobligated and, if the fund closes, unpaid. */
  readonly amount: Cents;
}

/** The funds that stand to lose money by the end of the fiscal year. */
export async function endingFunds(db: Queryable, tables: Tables): Promise<EndingFund[]> {
  const { records, month } = await readRecords(db);
  return records.flatMap((record) => {
    const fund = tables.funds.get(record.key);
    const ending = fund && endingOf(fund, month);
    if (!ending) return [];
    const amount =
      ending.event === "expires"
        ? expiredBalance(record, tables)
        : inHand(record.balances) - balance(record, "disbursed");
    return amount > 0n ? { ...ending, symbol: symbolOf(tables, record.key), amount } : [];
  });
}

/** Disbursements by the month of their effective date, at and below a place. */
export async function spendingByMonth(
  db: Queryable,
  place: Partial<Place>,
): Promise<{ month: string; amount: Cents }[]> {
  const given = (["fund", "allotment", "program", "region", "area", "project"] as const).filter(
    (part) => place[part],
  );
  const base = latestMonth(await readClosedPeriods(db));
  const there = given.map((part, at) => `${part} = $${at + 1}`).join(" and ") || "true";
  // One project's rows are found by the journal's index, and its spending is not stored.
  const entries = SPENDING.source(entriesAfter(place.project ? BEFORE_THE_BOOKS : base));
  const closed = `union all select effective_in, amount from ${closedAt(SPENDING, base.period)} c where ${there}`;
  // Summing by day first spares spelling each entry's month.
  return select(
    db,
    `select month, sum(spent) as amount from (
       select to_char(effective_on, 'YYYY-MM') as month, sum(disbursed) as spent from ${entries} j where ${there} group by effective_on
       ${place.project ? "" : closed}) s
     group by 1 order by 1`,
    given.map((part) => place[part]),
  );
}
