import { type Connection, type Queryable, select } from "@fundline/platform";
import { type Cents, sum } from "@fundline/shared";
import { PAYMENT_STATES, type PaymentState } from "../rules/payment.ts";
import { unsettled } from "./due.ts";
import type { ScheduleProgress } from "./listing.ts";

/**
 * A subquery of these payments, each with its `gross` and `state`, for picking and counting among many.
 * It says in SQL what `stateOf` does, and a test holds the two together. Whatever is on one of the
 * system's schedules is `scheduled` here, however far that has gone.
 */
const states = (payments: string) => `(
  select p.id, p.region, p.project, i.turn, i.station, coalesce(i.schedule, p.by_hand) as schedule, own + coalesce(m.gross, 0) as gross,
    case when m.voided then 'returned'
         when i.schedule <> '' then 'scheduled'
         when p.by_hand = '' and p.kind in ('single', 'grouped') and i.seq is null and (m.payment is null or own + m.gross <> 0) then 'due'
         when p.kind <> 'moved' and own + coalesce(m.gross, 0) = 0 and own + coalesce(m.charged, 0) = 0 then 'withdrawn'
         else 'outside' end as state
  from (select *, case when kind = 'moved' then 0 else amount end as own from ${payments} p where kind <> 'unmatched') p
    left join pas.schedule_item i on i.seq = p.id
    left join (
      select payment, sum(gross)::bigint as gross, sum(charged)::bigint as charged,
             max(id) filter (where kind = 'void') = max(id) filter (where kind in ('return', 'void', 'reissue')) as voided
      from pas.payment_move group by payment) m on m.payment = p.id)`;

const hasMoves = (id: string) => `exists (select from pas.payment_move m where m.payment = ${id})`;

/** Most payments are on a schedule and have had no move. Their items say all that a count needs. */
const UNTOUCHED = `(select * from pas.schedule_item i where schedule <> '' and not ${hasMoves("i.seq")})`;

/** Every other payment, once. */
const THE_REST = `(
  select * from pas.payment p where ${hasMoves("p.id")}
  union all select * from (
    select * from ${unsettled()} p
    union all select * from pas.payment where by_hand <> '' or kind in ('draw', 'moved')
    union all select * from pas.payment where id in (select seq from pas.schedule_item where schedule = '')) p
  where not ${hasMoves("p.id")})`;

const matching = (payments: string) => `${states(payments)} s
  where ($1::text is null or region = $1) and ($2::text is null or project = $2) and ($3::text is null or schedule = $3)`;

export interface PaymentSearch {
  readonly state?: PaymentState;
  readonly region?: string;
  readonly project?: string;
  readonly schedule?: string;
}

export interface StateTotal {
  readonly state: PaymentState;
  readonly count: number;
  /** With any fee. */
  readonly gross: Cents;
}

/** The payments of one state and schedule, whose ids run from `first` to `last`. */
interface Lot extends StateTotal {
  readonly turn: number;
  readonly schedule: string;
  readonly station: string;
  readonly first: number;
  readonly last: number;
}

const totalOf = (lots: readonly Omit<StateTotal, "state">[]) => ({
  count: lots.reduce((all, { count }) => all + count, 0),
  gross: sum(lots.map(({ gross }) => gross)),
});

/** What all that match come to in each state, and the ids of one page of the state that is wanted, latest first. */
export async function searchPayments(
  tx: Connection,
  progressOf: ScheduleProgress,
  { state, region, project, schedule }: PaymentSearch,
  { offset, limit }: { readonly offset: number; readonly limit: number },
) {
  // An item does not name its project, and one project's payments are few.
  const fewer = project ? "pas.payment" : THE_REST;
  const lots = await select<Lot>(
    tx,
    `select state, coalesce(turn, 0) as turn, schedule, station, count(*)::integer as count, sum(gross) as gross,
            min(id)::float8 as first, max(id)::float8 as last
     from ${matching(fewer)} group by state, s.turn, schedule, station
     union all select 'scheduled', turn, schedule, station, count(*)::integer, sum(gross), min(seq), max(seq)
     from ${UNTOUCHED} i where $2 is null and ($1 is null or region = $1) and ($3 is null or schedule = $3)
     group by turn, schedule, station`,
    [region, project, schedule],
  );
  const lotsIn = (wanted: PaymentState) =>
    lots.filter((lot) => wanted === (lot.state === "scheduled" ? progressOf(lot) : lot.state));
  const wanted = state ? lotsIn(state) : lots;
  // Reading back from the latest soon fills a page, unless its state is a rare one.
  const isRare = state === "withdrawn" || state === "returned" || state === "outside";
  const among = isRare ? fewer : "pas.payment";
  const page = await select<{ id: bigint }>(
    tx,
    `select id from ${matching(among)} and id between $4 and $5
       and ($6::text[] is null or concat_ws(' ', state, coalesce(turn, 0), schedule) = any($6))
     order by id desc offset $7 limit $8`,
    [
      region,
      project,
      schedule,
      wanted.reduce((least, { first }) => Math.min(least, first), Number.MAX_SAFE_INTEGER),
      wanted.reduce((most, { last }) => Math.max(most, last), 0),
      state && wanted.map((lot) => `${lot.state} ${lot.turn} ${lot.schedule}`),
      offset,
      limit,
    ],
  );
  return {
    totals: PAYMENT_STATES.map((each): StateTotal => ({
      state: each,
      ...totalOf(lotsIn(each)),
    })).filter(({ count }) => count > 0),
    total: totalOf(wanted).count,
    ids: page.map(({ id }) => Number(id)),
  };
}

/** The payments that the next run will look at. */
export async function totalDue(db: Queryable, region: string | undefined) {
  return totalOf(
    await select<StateTotal>(
      db,
      `select count(*)::integer as count, sum(gross) as gross from ${states(unsettled())} s
       where state = 'due' and region = coalesce($1, region) group by state`,
      [region],
    ),
  );
}
