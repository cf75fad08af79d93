import { type Connection, type Queryable, select, selectPages } from "@fundline/platform";
import { addToGroup, type Cents, type NonEmpty, runsOf } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import type { Place, Records } from "../../books/rules/records.ts";
import { adopt, readFunding } from "../../books/store/records.ts";
import { loadDuplicates } from "../../recycle/store/recycle.ts";
import { stillToGo } from "../rules/cash-ceiling.ts";
import { openChange } from "../rules/changed-files.ts";
import { checksOf, netOfCheck } from "../rules/holds.ts";
import type { Due } from "../rules/payment-run.ts";
import { isDue, netOf, type Payment } from "../rules/payment.ts";
import { emptyRegister } from "../rules/register.ts";
import { readChangedFiles } from "./changed-files.ts";
import { readStruck } from "./hands.ts";
import {
  AS_THEY_STAND,
  loadOverpaid,
  loadPayments,
  PAYMENT_COLUMNS,
  type PaymentRow,
  type PaymentTables,
  toPayments,
} from "./register.ts";
import { readGap } from "./restored.ts";

const lastRun = (column: string, turn: number) =>
  `(select coalesce(max(${column}), 0) from (select * from pas.payment_mark where turn <= ${turn} order by turn desc limit 1) last_run)`;

/** Given only a lower bound that it cannot see, Postgres expects a third of the table, and reads all of it. */
const after = (column: string, bound: string) =>
  `${column} > ${bound} and ${column} <= ${2n ** 63n - 1n}`;

/** A subquery of the holds that the last payment run placed. */
export function standingHolds({ paymentHold, turn } = AS_THEY_STAND): string {
  return `(select * from ${paymentHold} h where turn = ${lastRun("turn", turn)})`;
}

/**
 * A subquery of the system's payments that no run has settled: those that the last one held, and
 * those that have posted since. Some may have been withdrawn.
 */
export function unsettled(tables = AS_THEY_STAND): string {
  const { payment, scheduleItem, turn } = tables;
  const through = lastRun("scheduled_through", turn);
  // Of the items, only those after the mark can be theirs, or those of a trial run since.
  return `(
    select * from (
      select * from ${payment} p where ${after("id", through)} and by_hand = '' and kind in ('single', 'grouped')
      union all select * from ${payment} p where id <= ${through} and id in (select payment from ${standingHolds(tables)} h)) p
    where id not in (
      select seq from ${scheduleItem} i where ${after("seq", through)}
      union all select seq from ${scheduleItem} i where ${after("turn", lastRun("turn", turn))}))`;
}

/** Few enough that most are garbage before the collector would have to move them. */
const PAYMENTS_AT_ONCE = 1500;

/** Some payments that are due, and those of them that share their project and document with another. */
export interface DuePage {
  readonly due: Payment[];
  readonly withKin: Payment[];
}

/** The payments that are due, with all of a project's on one page, oldest first. */
export async function* duePayments(
  tx: Connection,
  tables = AS_THEY_STAND,
  payments = unsettled(tables),
): AsyncIterable<DuePage> {
  const pages = selectPages<PaymentRow & { has_kin: boolean }>(
    tx,
    `select *, (select count(*) > 1 from (select from pas.payment where (project, key) = (p.project, p.key) limit 2) kin) as has_kin
     from ${payments} p order by project, program, id`,
    [],
    PAYMENTS_AT_ONCE,
  );
  for await (const projects of runsOf(
    pages,
    (a, b) => a.project === b.project && a.program === b.program,
  )) {
    const rows = projects.flat();
    const all = await toPayments(tx, rows, { paymentMove: tables.paymentMove });
    const withKin = all.filter((_, at) => rows[at]?.has_kin);
    yield { due: all.filter(isDue), withKin: withKin.filter(isDue) };
  }
}

export async function dueByFund(db: Queryable): Promise<Due[]> {
  const rows = await select<{ fund: string; gross: Cents }>(
    db,
    `select fund, sum(amount + coalesce(m.gross, 0)) as gross from ${unsettled()} p
     left join (select payment as id, sum(gross) as gross from pas.payment_move group by payment) m using (id) group by fund`,
  );
  return rows.map(({ fund, gross }) => ({ place: { fund }, gross }));
}

/**
 * Where only the total matters: a fund's and region's single payments that nothing has befallen, as one
 * payment. Each of the projects that are kept `apart` has one of its own.
 */
function lumped(tables: PaymentTables, apart: readonly string[]): string {
  const plain = `kind = 'single' and amount > fee and not exists (select from ${tables.paymentMove} m where payment = p.id)`;
  const isApart = `project in (select json_array_elements_text('${JSON.stringify(apart).replaceAll("'", "''")}'))`;
  const others = PAYMENT_COLUMNS.filter((name) => !["id", "amount", "fee"].includes(name)).join(
    ", ",
  );
  return `(
    select ${others}, lump.* from (
      select min(id) as id, sum(amount) as amount, sum(fee) as fee from ${unsettled(tables)} p
      group by fund, region, case when ${isApart} then project || ' ' || program end, case when ${plain} then 0 else id end) lump
    join ${tables.payment} p using (id))`;
}

/** The cash that payments which are due will take, by fund and region. */
export async function notYetScheduled(tx: Connection, tables: PaymentTables) {
  const books = { payments: emptyRegister(), records: new Map() as Records };
  await loadOverpaid(tx, books.payments, tables);
  const totals = new Map<string, { place: Place; net: Cents }>();
  const overpaid = [...books.payments.overpaid.values()].map(({ place }) => place.project);
  for await (const { due } of duePayments(tx, tables, lumped(tables, overpaid))) {
    for (const payment of checksOf(due).flatMap((check) => (netOfCheck(check) > 0n ? check : []))) {
      const { place } = payment;
      const key = `${place.project}|${place.program}|${place.fund}|${place.region}`;
      totals.set(key, { place, net: netOf(payment) + (totals.get(key)?.net ?? 0n) });
    }
  }
  return stillToGo(books, totals.values());
}

/** Loads what any decision about payments that are due needs, besides the payments. */
export async function loadCeilings(db: Queryable, books: Books): Promise<void> {
  adopt(books.records, await readFunding(db));
  await loadOverpaid(db, books.payments);
  await loadDuplicates(db, books);
  books.payments.struck = await readStruck(db);
  books.payments.changedFiles = await readChangedFiles(db);
}

/** Loads the payments of these batches that are due, with all that bears on releasing them. */
export async function loadForRelease(db: Queryable, books: Books, batches: readonly string[]) {
  const due = await select<PaymentRow>(db, `select * from ${unsettled()} p where batch = any($1)`, [
    batches,
  ]);
  await loadCeilings(db, books);
  books.payments.gap = await readGap(db);
  await loadPayments(db, books.payments, {
    documents: due.map(({ project, document }) => [project, document]),
    unaccepted: due.map(({ project }) => project),
  });
}

/** The batch of each payment that is due and waits because a file changed, by that file. */
export async function waitingOnChanges(db: Queryable) {
  const waiting = new Map<number, NonEmpty<string>>();
  const changed = await readChangedFiles(db);
  if (!changed) return waiting;
  const rows = await select<PaymentRow>(
    db,
    `select * from ${unsettled()} p
     where submission_id = any($1) or requested or project = any($2)
        or id in (select payment from pas.payment_move where turn = any($3)) order by id`,
    [[...changed.bySubmission.keys()], changed.payeeProjects, [...changed.byTurn.keys()]],
  );
  for (const payment of (await toPayments(db, rows)).filter(isDue)) {
    const change = openChange(payment, changed);
    if (change) addToGroup(waiting, change.id, payment.batch);
  }
  return waiting;
}

/** A payment that the last run held, and that nobody has acted on since. */
export interface HeldPayment extends PaymentRow {
  readonly until: string;
  readonly for_person: boolean;
  readonly file: string;
}

export function heldPayments(): string {
  return `(
    select p.*, h.until, h.for_person, f.name as file
    from ${standingHolds()} h join pas.payment p on p.id = h.payment
      join pipeline.submission s on s.id = p.submission_id left join pipeline.file f on f.id = s.file_id
    where not exists (select from pas.payment_move m where m.payment = p.id and m.turn > h.turn))`;
}
