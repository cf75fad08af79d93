import { copyInto, insertRows, type Queryable, select, type Writing } from "@fundline/platform";
import { addToGroup, type Cents, type Day, groupBy, type NonEmpty } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import { documentKey } from "../../books/rules/document-key.ts";
import type { Place } from "../../books/rules/records.ts";
import { isVacant } from "../../books/rules/vacancies.ts";
import { isNewTo, loadRecords, notYetIn } from "../../books/store/books.ts";
import { readLastSeq } from "../../books/store/journal.ts";
import { type Documents, storedAmong } from "../../books/store/vacancies.ts";
import type { Transaction } from "../../input/transaction.ts";
import { loadAddresses } from "../../payees/store/addresses.ts";
import { FIGURES, type Figures, type Move, type Payment } from "../rules/payment.ts";
import { addOverpaid, list, type PaymentRegister } from "../rules/register.ts";

/** The payments' tables, or subqueries of them as they stood after a turn. A `View` is one of these. */
export interface PaymentTables {
  readonly payment: string;
  readonly paymentMove: string;
  readonly paymentHold: string;
  readonly scheduleItem: string;
  readonly turn: number;
}

export const AS_THEY_STAND: PaymentTables = {
  payment: "pas.payment",
  paymentMove: "pas.payment_move",
  paymentHold: "pas.payment_hold",
  scheduleItem: "pas.schedule_item",
  turn: 2 ** 31 - 1,
};

/** The rules of the TACs that make or move payments. */
export const MOVES_PAYMENTS = /^(disburse|draw|return-check|move-charge)/;

export interface PaymentRow extends Place {
  readonly id: bigint;
  readonly kind: Payment["kind"];
  readonly submission_id: number;
  readonly line: number;
  readonly batch: string;
  readonly document: string;
  readonly amount: Cents;
  readonly fee: Cents;
  readonly posted_on: Day;
  readonly by_hand: string;
  readonly letter: string;
  readonly origin: bigint | null;
  readonly requested: boolean;
}

export interface MoveRow extends Figures {
  readonly payment: bigint;
  readonly kind: Move["kind"];
  readonly seq: bigint;
  readonly turn: number;
  readonly schedule: string;
}

export interface ItemRow {
  readonly seq: bigint;
  readonly turn: number;
  readonly payment_id: bigint;
  readonly schedule: string;
  readonly station: string;
  readonly gross: Cents;
  readonly fee: Cents;
  readonly scheduled_on: Day;
  readonly payee: string | null;
}

/** A payment with the rows that it was read from. */
export interface Stored extends Payment {
  readonly moveRows: readonly MoveRow[];
  readonly itemRow: ItemRow | undefined;
}

const NONE: readonly never[] = [];

/** Fetches the moves and items of some payments. Those that no run has settled need no table of items. */
export async function toPayments(
  db: Queryable,
  rows: readonly PaymentRow[],
  { paymentMove, scheduleItem }: { paymentMove: string; scheduleItem?: string } = AS_THEY_STAND,
): Promise<Stored[]> {
  if (rows.length === 0) return [];
  const ids = [`{${rows.map(({ id }) => id).join()}}`];
  const moves = new Map<bigint, NonEmpty<MoveRow>>();
  const sql = `select * from ${paymentMove} m where payment = any($1::bigint[]) order by id`;
  for (const move of await select<MoveRow>(db, sql, ids)) addToGroup(moves, move.payment, move);
  const items = !scheduleItem
    ? []
    : await select<ItemRow>(
        db,
        `select seq, i.turn, payment_id, schedule, station, gross, fee, s.processing_date as scheduled_on, payee->>'name' as payee
     from ${scheduleItem} i join pipeline.submission s using (turn) where seq = any($1::bigint[])`,
        ids,
      );
  const itemOf = new Map(items.map((item) => [item.seq, item]));
  return rows.map((row) => toPayment(row, moves.get(row.id) ?? NONE, itemOf.get(row.id)));
}

function toPayment(row: PaymentRow, moveRows: readonly MoveRow[], itemRow?: ItemRow): Stored {
  const { fund, allotment, program, region, area, project } = row;
  return {
    id: Number(row.id),
    kind: row.kind,
    submissionId: row.submission_id,
    line: row.line,
    batch: row.batch,
    place: { fund, allotment, program, region, area, project },
    document: row.document,
    amount: row.amount,
    fee: row.fee,
    postedOn: row.posted_on,
    byHand: row.by_hand,
    letter: row.letter,
    origin: row.origin === null ? null : Number(row.origin),
    requested: row.requested,
    moves: moveRows.map((move) => ({
      kind: move.kind,
      seq: Number(move.seq),
      schedule: move.schedule,
      turn: move.turn,
      change: Object.fromEntries(FIGURES.map((name) => [name, move[name]])),
    })),
    item: itemRow && {
      check: Number(itemRow.payment_id),
      schedule: itemRow.schedule,
      kept: itemRow.fee,
      scheduledOn: itemRow.scheduled_on,
    },
    moveRows,
    itemRow,
  };
}

/** What to load into a register. */
export interface Wanted {
  /** For each: the project's payments on it, and any other project's that has a move. */
  readonly documents: readonly (readonly [project: string, document: string])[];
  /** The payments that are reversed on these schedules. */
  readonly schedules?: readonly string[];
  /** The payments of these projects whose charges were moved and not accepted. */
  readonly unaccepted?: readonly string[];
  /** Whether a group's other payments are needed too. */
  readonly wholeChecks?: boolean;
  /** Payments that are in hand already. Any on their documents that has a move is loaded too. */
  readonly known?: readonly Payment[];
}

const BY_DOCUMENT = { table: "pas.payment", key: "key" };

/** Adds to a register what it has not looked up yet. It gives its own copies of those that were `known`. */
export async function loadPayments(
  db: Queryable,
  register: PaymentRegister,
  { documents, schedules = [], unaccepted = [], wholeChecks = false, known = [] }: Wanted,
): Promise<Payment[]> {
  const { fetched, vacancies } = register;
  const unknown: Documents = { projects: [], keys: [] };
  const anyProject = known
    .map(({ document }) => documentKey(document))
    .filter((key) => isNewTo(fetched, key));
  for (const [project, document] of documents) {
    const key = documentKey(document);
    if (isNewTo(fetched, key)) anyProject.push(key);
    if (vacancies && isVacant(vacancies, project, key)) continue;
    if (!isNewTo(fetched, `${project}|${key}|${wholeChecks}`)) continue;
    unknown.projects.push(project);
    unknown.keys.push(key);
  }
  const inHand = known.map((payment) => list(register, payment));
  const { projects, keys } = vacancies
    ? await storedAmong(db, BY_DOCUMENT, unknown, vacancies)
    : unknown;
  if (keys.length + anyProject.length + schedules.length === 0) return inHand;
  const found = await select<{ id: bigint }>(
    db,
    `with named as (
       select found.* from rows from (json_array_elements_text($1), json_array_elements_text($2)) wanted (p, k),
         lateral (select id, kind from pas.payment where project = p and key = k offset 0) found)
     select id from named
     union select payment from pas.payment_move where key in (select k collate "C" from json_array_elements_text($6) k)
     union select payment from pas.payment_move where schedule = any($3) and awaited <> 0
     union select payment from pas.payment_move m join pas.payment p on p.id = payment where m.unaccepted <> 0 and project = any($4)
     union select unnest(array[mate.seq, mate.payment_id]) from named join pas.schedule_item own on own.seq = named.id
       join pas.schedule_item mate on mate.payment_id = own.payment_id and mate.payment_id <> mate.seq where $5 and kind = 'grouped'`,
    [
      JSON.stringify(projects),
      JSON.stringify(keys),
      schedules,
      unaccepted,
      wholeChecks,
      JSON.stringify(anyProject),
    ],
  );
  const had = new Set(known.map(({ id }) => id));
  const missing = found.map(({ id }) => id).filter((id) => !had.has(Number(id)));
  const rows =
    missing.length > 0
      ? await select<PaymentRow>(db, "select * from pas.payment where id = any($1) order by id", [
          missing,
        ])
      : [];
  for (const payment of await toPayments(db, rows)) list(register, payment);
  return inHand;
}

/** Loads what every project has been overpaid. */
export async function loadOverpaid(
  db: Queryable,
  register: PaymentRegister,
  { payment, paymentMove } = AS_THEY_STAND,
): Promise<void> {
  const rows = await select<Place & Figures>(
    db,
    `select fund, '' as allotment, program, '' as region, '' as area, project,
            ${FIGURES.map((name) => `sum(m.${name}) as ${name}`).join(", ")}
     from ${paymentMove} m join ${payment} p on p.id = m.payment
     where m.gross <> m.returned + m.charged or m.moved <> 0 or m.unaccepted <> 0 group by fund, program, project`,
  );
  register.overpaid.clear();
  register.overpaidCash.clear();
  for (const row of rows) addOverpaid(register, row, row);
}

/** Loads the payments that these transactions name, and the payees that they would pay. */
export async function loadPaymentsFor(
  db: Queryable,
  books: Books,
  transactions: readonly Transaction[],
): Promise<void> {
  const { payments } = books;
  const paid = new Set<string>();
  const documents: [string, string][] = [];
  const schedules: string[] = [];
  const movers: Transaction[] = [];
  let [wholeChecks, lowersCash] = [false, false];
  for (const t of transactions) {
    const { rule, format } = t.tac;
    const { project, document, schedule, to_project } = t.values;
    if (project && rule.startsWith("disburse")) paid.add(project);
    if (rule === "confirm-payments" && schedule) schedules.push(schedule);
    else if (format === "2") lowersCash ||= t.modifier === "R" || rule === "transfer";
    else if (project && document && MOVES_PAYMENTS.test(rule)) {
      documents.push([project, document]);
      if (to_project || (schedule && rule.startsWith("disburse"))) movers.push(t);
      wholeChecks ||= rule === "return-check";
    }
  }
  await loadPayments(db, payments, { documents, schedules, wholeChecks });
  if (lowersCash) await loadOverpaid(db, payments);
  await loadAddresses(db, books, notYetIn(books.payeesFetched, paid), false);

  const between = partiesToMoves(payments, transactions, movers);
  if (between.length === 0) return;
  await loadRecords(db, books, new Set(between.flatMap(({ fund }) => fund ?? [])), new Set());
  await loadAddresses(db, books, [...new Set(between.map(({ project }) => project))], true);
}

/** The projects between which a charge may move, with the funds of those that were paid. */
function partiesToMoves(
  payments: PaymentRegister,
  transactions: readonly Transaction[],
  movers: readonly Transaction[],
): { fund?: string; project: string }[] {
  const keyOf = ({ values }: Transaction) => documentKey(values.document ?? "");
  const reversed = groupBy(
    transactions.filter(({ modifier }) => modifier === "R"),
    keyOf,
  );
  return [...groupBy(movers, keyOf)].flatMap(([key, own]) => {
    const paid = [
      ...(payments.disturbed.get(key) ?? []).map(({ place }) => place),
      ...(reversed.get(key) ?? []).map(({ values: { project = "" } }) => ({ project })),
    ];
    const named = own.flatMap(({ values: { project = "", to_project } }) =>
      to_project ? [project, to_project] : paid.length > 0 ? [project] : [],
    );
    return [...paid, ...named.map((project) => ({ project }))];
  });
}

export const PAYMENT_COLUMNS =
  "id kind submission_id line batch fund allotment program region area project document key amount fee posted_on by_hand letter origin requested".split(
    " ",
  );

/** Codes go in unescaped: the edits allow them no character that COPY treats specially. */
function paymentLine(payment: Payment): string {
  const { id, kind, submissionId, line, batch, place, document, amount, fee } = payment;
  const { fund, allotment, program, region, area, project } = place;
  const { postedOn, byHand, letter, origin, requested } = payment;
  return (
    `${id}\t${kind}\t${submissionId}\t${line}\t${batch}\t${fund}\t${allotment}\t${program}\t${region}\t${area}\t${project}\t` +
    `${document}\t${documentKey(document)}\t${amount}\t${fee}\t${postedOn}\t${byHand}\t${letter}\t${origin ?? "\\N"}\t${requested}\n`
  );
}

export async function writePayments(
  { tx, submission: { turn } }: Writing,
  { payments: { made, moves }, lastSeq }: Books,
): Promise<void> {
  if (made.length > 0 && lastSeq !== (await readLastSeq(tx)))
    throw new Error("the payments were numbered for another place in the journal");
  if (made.length > 0)
    await copyInto(tx, "pas.payment", PAYMENT_COLUMNS, [made.splice(0).map(paymentLine).join("")]);
  await insertRows(
    tx,
    "pas.payment_move",
    moves.splice(0).map(([{ id, document }, { kind, seq, schedule, change }]) => ({
      payment: id,
      key: documentKey(document),
      kind,
      seq,
      turn,
      schedule,
      ...Object.fromEntries(FIGURES.map((name) => [name, change[name] ?? 0n])),
    })),
  );
}
