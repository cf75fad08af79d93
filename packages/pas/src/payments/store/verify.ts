import { type Connection, select, selectPages, type Verification } from "@fundline/platform";
import { type Cents, dollars, runsOf } from "@fundline/shared";
import { HISTORY } from "../../books/rules/history.ts";
import type { Records } from "../../books/rules/records.ts";
import type { Tables } from "../../tables/tables.ts";
import {
  type Audited,
  type MergedAt,
  overdrawnFunds,
  paidTwice,
  reversalsWithoutCash,
  sentPastDisbursements,
} from "../rules/audit.ts";
import { emptyRegister, list } from "../rules/register.ts";
import { dueByFund, unsettled } from "./due.ts";
import {
  loadOverpaid,
  MOVES_PAYMENTS,
  type PaymentRow,
  type Stored,
  toPayments,
} from "./register.ts";

export async function* verifyPayments(tx: Connection, tables: Tables): AsyncIterable<Verification> {
  yield {
    check: "the system's payments",
    differences: [...(await againstJournal(tx, tables)), ...(await againstItems(tx))],
  };
  yield { check: "the schedules' totals", differences: await compareSchedules(tx, tables) };
  yield { check: "the payees", differences: [], notes: await foreignPayees(tx) };
}

/** `records` are the balances as the journal gives them. */
export async function* verifyCash(tx: Connection, records: Records): AsyncIterable<Verification> {
  const books = { records, payments: emptyRegister() };
  await loadOverpaid(tx, books.payments);
  for (const payment of await readPayments(tx, AUDITED)) list(books.payments, payment);
  const mergedAt = await readMerges(tx);
  const { breaches, before } = await ceilingBreaches(tx, records, mergedAt);
  yield {
    check: "the cash sent from each fund and to each project",
    differences: [...overdrawnFunds(books, await dueByFund(tx)), ...breaches],
    notes: [...before, ...reversalsWithoutCash(books)],
  };
  yield { check: "that no payment was sent twice", differences: paidTwice(books, mergedAt) };
}

/** Those with a move, and those that share a document with another in a way that could matter. */
const AUDITED = `
  select * from pas.payment where key in (select key from pas.payment_move)
    or (project, key) in (select project, key from pas.payment where by_hand = '' and kind <> 'draw' group by project, key having count(*) > 1)
  order by id`;

async function readPayments(tx: Connection, sql: string): Promise<Stored[]> {
  const payments: Stored[] = [];
  for await (const rows of selectPages<PaymentRow>(tx, sql))
    payments.push(...(await toPayments(tx, rows)));
  return payments;
}

async function readMerges(tx: Connection): Promise<MergedAt> {
  const rows = await select<{ fund: string; seq: number }>(
    tx,
    "select fund, min(seq)::float8 as seq from pas.journal where project = '' and facts->>'mergedInto' is not null group by fund",
  );
  return new Map(rows.map(({ fund, seq }) => [fund, seq]));
}

function tacsWith({ tacs }: Tables, rules: RegExp): string[] {
  return [...tacs.values()].filter(({ rule }) => rules.test(rule)).map(({ code }) => code);
}

/** Each journal row that moves cash made the payment that it should, and moved payments by its own amounts. */
async function againstJournal(tx: Connection, tables: Tables): Promise<string[]> {
  const rows = await select<{
    seq: bigint;
    whose: string;
    charged: Cents | null;
    found: Cents | null;
  }>(
    tx,
    `with entered as (
       select seq, program || ' ' || project as whose, disbursed, coalesce((other->>'fees')::bigint, 0) as fees,
              row(submission_id, line, batch, fund, program, region, project, document, schedule) as particulars
       from pas.journal where tac = any($1) and amount > 0),
     recorded as (
       select seq, sum(charged) as charged, sum(fee) as fee from (
         select id as seq, amount as charged, fee from pas.payment where kind in ('single', 'grouped', 'draw')
         union all select seq, charged, fee from pas.payment_move where charged <> 0 or fee <> 0) figures group by seq)
     select seq, coalesce(whose, '') as whose, disbursed as charged, r.charged as found
     from entered e full join recorded r using (seq) left join pas.payment p on p.id = seq
     where coalesce(disbursed, 0) <> coalesce(r.charged, 0) or coalesce(fees, 0) <> coalesce(r.fee, 0)
       or p.id is not null and particulars is distinct from row(submission_id, line, batch, fund, program, region, project, document, by_hand)
     order by seq`,
    [tacsWith(tables, MOVES_PAYMENTS)],
  );
  return rows.map(({ seq, whose, charged, found }) =>
    charged === null
      ? `journal row ${seq} has a payment, and is no disbursement`
      : charged === found
        ? `journal row ${seq} (${whose}) differs from the record of its payment`
        : `journal row ${seq} (${whose}) charges ${dollars(charged)}, and its payments have ${dollars(found ?? 0n)}`,
  );
}

/** What went on a schedule is what the payment came to, and whatever did not go is still due. */
async function againstItems(tx: Connection): Promise<string[]> {
  const rows = await select<{ seq: bigint; whose: string | null; gross: Cents | null; due: Cents }>(
    tx,
    `with owed as (
       select p.*, amount + coalesce(m.gross, 0) as due from pas.payment p
       left join (select payment as id, sum(gross) as gross from pas.payment_move group by 1) m using (id)
       where by_hand = '' and kind in ('single', 'grouped'))
     select coalesce(id, seq) as seq, program || ' ' || project as whose, i.gross, due
     from owed p full join pas.schedule_item i on i.seq = p.id left join (select id, true as waits from ${unsettled()} u) u using (id)
     where case when seq is null then due <> 0 and waits is null
                else id is null or (i.gross, i.fund, i.region) <> (due, p.fund, p.region) or i.fee > p.fee end
     order by 1`,
  );
  return rows.map(({ seq, whose, gross, due }) => {
    if (whose === null)
      return `journal row ${seq} is on a schedule, and is no disbursement for the system to pay`;
    return gross === null
      ? `journal row ${seq} (${whose}) was passed over, and will never be paid`
      : `journal row ${seq} (${whose}) is stored as ${dollars(gross)} on its schedule, which is not its payment of ${dollars(due)}`;
  });
}

/** Runs that were made before there was a ceiling are named, and fail nothing: nobody can undo them. */
async function ceilingBreaches(tx: Connection, records: Records, mergedAt: MergedAt) {
  const runs = await select<{ turn: number; last_seq: number; under_ceiling: boolean }>(
    tx,
    `select turn, under_ceiling, (select coalesce(max(last_seq), 0) from pas.commit c where c.turn <= m.turn)::float8 as last_seq
     from pas.payment_mark m`,
  );
  const runAt = new Map(runs.map((run) => [run.turn, run]));
  const pages = selectPages<PaymentRow>(
    tx,
    `select * from pas.payment where project in (
       select project from pas.payment_move m join pas.payment p on p.id = m.payment where m.gross <> m.returned + m.charged)
       and project in (select project from pas.payment where by_hand = '' and kind in ('single', 'grouped'))
     order by project, id`,
  );
  const [breaches, before]: [string[], string[]] = [[], []];
  for await (const projects of runsOf(pages, (a, b) => a.project === b.project)) {
    const payments = (await toPayments(tx, projects.flat())).map((payment): Audited => ({
      payment,
      moveTurns: payment.moveRows.map(({ turn }) => turn),
      run: payment.itemRow && runAt.get(payment.itemRow.turn),
    }));
    for (const { turn, text } of sentPastDisbursements(records, payments, mergedAt))
      (runAt.get(turn)?.under_ceiling ? breaches : before).push(text);
  }
  return { breaches, before };
}

/** Payments that went to a name and address of a region that the project has never been in. */
async function foreignPayees(tx: Connection): Promise<string[]> {
  const rows = await select<{ seq: bigint; whose: string; region: string; filed: string }>(
    tx,
    `select seq, program || ' ' || project as whose, i.region, payee->>'region' as filed
     from pas.schedule_item i join pas.payment p on p.id = i.seq
     where schedule <> '' and payee->>'region' <> i.region and not exists (
       select from pas.journal j where (j.project, j.program, j.region) = (p.project, p.program, payee->>'region'))
     order by seq`,
  );
  return rows.map(
    ({ seq, whose, region, filed }) =>
      `journal row ${seq} (${whose}, region ${region}) was paid to a payee that was filed for region ${filed}`,
  );
}

/** Each schedule number's count and amounts, over all the years that used it, against what went on it. */
async function compareSchedules(tx: Connection, tables: Tables): Promise<string[]> {
  const rows = await select<{ number: string; part: string; stored: Cents; found: Cents }>(
    tx,
    `with latest as (select distinct on (fiscal_year, number) number, record from pas.schedule order by fiscal_year, number, id desc),
     items as (
       select schedule, fund, region, 1 as items,
              case when tac <> all($1) and disbursed is not null then disbursed - coalesce((other->>'fees')::bigint, 0)
                   when modifier = 'R' then amount else -amount end as net
       from pas.journal where schedule <> '' and schedule not like '${HISTORY}%' and (disbursed is not null or other->>'collected' is not null) and amount > 0
       union all select schedule, fund, region, (seq = payment_id)::integer, gross - fee from pas.schedule_item where schedule <> ''),
     parts as (select schedule, fund || ' ' || region as part, sum(net) as net, sum(items) as items from items group by 1, 2),
     figures (number, part, stored, found) as (
       select number, key collate "C", value::numeric * case when record->>'kind' = 'disbursement' then 1 else -1 end, 0
       from latest, json_each_text(record->'parts')
       union all select number, '', (record->>'count')::numeric, 0 from latest
       union all select schedule, part, 0, net from parts
       union all select schedule, '', 0, items from parts)
     select number, part, sum(stored) as stored, sum(found) as found from figures
     group by 1, 2 having sum(stored) <> sum(found) order by 1, 2`,
    [tacsWith(tables, /^return-check/)],
  );
  return rows.map(({ number, part, stored, found }) =>
    part
      ? `schedule ${number} is stored as paying ${dollars(stored)} from fund ${part.replace(" ", ", region ")}, and its items come to ${dollars(found)}`
      : `schedule ${number} is stored with a count of ${stored}, and it has ${found}`,
  );
}
