import { type Connection, select, type Verification, type Writing } from "@fundline/platform";
import { type Cents, counted, dollars, type Month } from "@fundline/shared";
import { CHAIN } from "../rules/balances.ts";
import { describePlace, type Place } from "../rules/records.ts";
import { type ClosedPeriod, entriesAfter, lastMonthBefore, readClosedPeriods } from "./periods.ts";
import { ALL_TOTALS, carriedForward, columnsOf, type Totals } from "./totals.ts";

/**
 * A subquery of the rows that a close writes. October's entries may come before the year's closing
 * entries, so a period is always added to the month before it, and never to a closing period.
 */
function rowsDue(totals: Totals, closes: readonly ClosedPeriod[], close: ClosedPeriod): string {
  const { period, lastSeq, lastCommit } = close;
  const base = lastMonthBefore(closes, period);
  const entries = entriesAfter(base, {
    journal: `(select * from pas.journal where seq <= ${lastSeq} and month <= '${period}')`,
    ledger: `(select * from pas.ledger where commit_id <= ${lastCommit} and month <= '${period}')`,
  });
  return carriedForward(totals, base.period, entries, "moved");
}

const nextPeriod = ({ key }: Totals) =>
  `lead(period) over (partition by ${key.join(", ")} order by period)`;

/** Writes down the balances of the period that has just been closed. */
export async function storeBalances({ tx }: Writing): Promise<void> {
  const closes = await readClosedPeriods(tx);
  const close = closes.at(-1);
  if (!close) throw new Error("no period has been closed");
  for (const totals of ALL_TOTALS) {
    const { table } = totals;
    await tx.query(
      `insert into ${table} (period, ${columnsOf(totals)}) select $1, * from ${rowsDue(totals, closes, close)} due`,
      [close.period],
    );
    // A join could be planned, on a table that was empty just now, as a loop over all rows for each row.
    await tx.query(
      `update ${table} set until = $1 where ctid = any(array(
         select ctid from (select ctid, ${nextPeriod(totals)} as next from ${table} where until is null) versions
         where next is not null))`,
      [close.period],
    );
  }
}

type Row = Partial<Place> & Readonly<Record<string, unknown>>;

function describe(period: Month, row: Row): string {
  const { fund = "", region, program, project, account, effective_in } = row;
  const within = program
    ? `, program ${program}${project && `, project ${project}`}`
    : region && `, region ${region}`;
  const place = account
    ? `fund ${fund}${within}, account ${account}`
    : describePlace({ project: "", ...row } as Place);
  return `${period}, ${place}${effective_in ? `, spending dated ${effective_in}` : ""}`;
}

const AMOUNTS: ReadonlySet<string> = new Set([...CHAIN, "debit", "credit", "amount"]);

function spelt(name: string, value: unknown): string {
  if (AMOUNTS.has(name)) return dollars(value as Cents);
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

/** The rows of one period that are not what the month before it and its entries add up to. */
async function differing(tx: Connection, totals: Totals, period: Month, due: string) {
  const columns = columnsOf(totals);
  const rows = await select<Row & { surplus: bigint }>(
    tx,
    `select ${columns}, sum(side) as surplus from (
       select ${columns}, 1 as side from ${totals.table} where period = $1 union all select *, -1 from ${due} due) sides
     group by ${columns} having sum(side) <> 0 order by ${totals.key.join(", ")}`,
    [period],
  );
  const sides = (stored: boolean) =>
    new Map(
      rows
        .filter(({ surplus }) => surplus > 0n === stored)
        .map((row) => [describe(period, row), row]),
    );
  const [inStore, inJournal] = [sides(true), sides(false)];
  return [...new Set([...inStore.keys(), ...inJournal.keys()])].flatMap((where) => {
    const [stored, rebuilt] = [inStore.get(where), inJournal.get(where)];
    if (!stored) return [`${where} is in the journal and has no stored balance`];
    if (!rebuilt) return [`${where} has a stored balance that the journal does not give`];
    return Object.keys(totals.columns).flatMap((name) => {
      const [was, is] = [spelt(name, stored[name]), spelt(name, rebuilt[name])];
      return was === is ? [] : `${where}: ${name} is stored as ${was}, and the journal gives ${is}`;
    });
  });
}

/** The rows that stand for the wrong periods. */
async function misdated(tx: Connection, totals: Totals): Promise<string[]> {
  const rows = await select<Row & { period: Month; until: Month | null; next: Month | null }>(
    tx,
    `select * from (select period, until, ${totals.key.join(", ")}, ${nextPeriod(totals)} as next from ${totals.table}) versions
     where until is distinct from next or period not in (select period from pas.close) order by period`,
  );
  return rows.map(({ period, until, next, ...row }) =>
    until === next
      ? `${describe(period, row)} has a stored balance, and the period is not closed`
      : `${describe(period, row)} is stored as standing until ${until ?? "now"}, and not until ${next ?? "now"}`,
  );
}

/** Rebuilds each period from the one before, so that if the first agrees with the journal they all do. */
export async function verifyClosedBalances(
  tx: Connection,
  progress: (step: string) => void,
): Promise<Verification> {
  const closes = await readClosedPeriods(tx);
  const differences: string[][] = [];
  for (const [at, close] of closes.entries()) {
    progress(`closed period ${at + 1} of ${closes.length}`);
    for (const totals of ALL_TOTALS)
      differences.push(await differing(tx, totals, close.period, rowsDue(totals, closes, close)));
  }
  for (const totals of ALL_TOTALS) differences.push(await misdated(tx, totals));
  return {
    check: `the stored balances of ${counted(closes.length, "closed period")}`,
    differences: differences.flat(),
  };
}
