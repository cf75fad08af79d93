import { type Connection, select } from "@fundline/platform";
import { readSchedules } from "../../schedules/store/schedules.ts";
import { symbolOf, type Tables } from "../../tables/tables.ts";
import { figuresOf, netOf, stateOf } from "../rules/payment.ts";
import { LINES_AHEAD } from "../rules/requests.ts";
import { heldPayments } from "./due.ts";
import { type ItemRow, type PaymentRow, type Stored, toPayments } from "./register.ts";

export interface Listed extends PaymentRow {
  readonly submitted_by: string;
  readonly name: string | null;
  readonly until: string | null;
}

/** How far each of the system's schedules has gone. It is sent once its file is in the outbox. */
export async function scheduleProgress(tx: Connection) {
  const made = await select<{ turn: number; number: string; fiscal_year: number }>(
    tx,
    "select min(turn) as turn, number, fiscal_year from pas.schedule where record->>'method' is not null group by 2, 3",
  );
  const confirmed = new Set(
    (await readSchedules(tx)).flatMap(({ number, fiscalYear, confirmedOn }) =>
      confirmedOn ? [`${number} ${fiscalYear}`] : [],
    ),
  );
  const files = await select<{ file: string }>(
    tx,
    `select s.turn || ' ' || (request->>'station') as file
     from pipeline.task t join pipeline.submission s on s.id = t.submission_id join pipeline.output o on o.task_id = t.id
     where request->>'type' = 'payment-file' and delivered_at is not null`,
  );
  const sent = new Set(files.map(({ file }) => file));
  const cleared = new Set(
    made
      .filter((row) => confirmed.has(`${row.number} ${row.fiscal_year}`))
      .map(({ turn, number }) => `${turn} ${number}`),
  );
  return ({ turn, schedule, station }: Pick<ItemRow, "turn" | "schedule" | "station">) =>
    cleared.has(`${turn} ${schedule}`)
      ? "confirmed"
      : sent.has(`${turn} ${station}`)
        ? "sent"
        : "scheduled";
}

export type ScheduleProgress = Awaited<ReturnType<typeof scheduleProgress>>;

/** Who corrected or released each payment, or shrank it while it was due, in the order that they did. */
async function laterHands(tx: Connection, page: readonly Listed[]): Promise<Map<bigint, string[]>> {
  const rows = await select<{ id: bigint; names: string[] }>(
    tx,
    `select id, array_agg(submitted_by order by turn) as names from (
       select p.id, s.turn, s.submitted_by
       from unnest($1::bigint[], $2::integer[], $3::integer[]) p (id, submission_id, line)
         join pas.amendment a using (submission_id, line) join pipeline.submission s using (turn)
       union all select m.payment, m.turn, s.submitted_by
       from pas.payment_move m join pas.journal j using (seq) join pipeline.submission s on s.id = j.submission_id
       where m.payment = any($1) and m.kind = 'reverse' and m.gross <> 0) hands
     group by id`,
    [page.map(({ id }) => id), page.map((row) => row.submission_id), page.map(({ line }) => line)],
  );
  return new Map(rows.map(({ id, names }) => [id, names]));
}

/** Who approved the schedules that these payments are on, by the turn that made each. */
async function approversByTurn(
  tx: Connection,
  page: readonly Stored[],
): Promise<Map<number, string>> {
  const rows = await select<{ turn: number; names: string }>(
    tx,
    `select max(turn) as turn, string_agg(decided_by, '; ' order by id) as names
     from pipeline.decision
     where verdict = 'approved' and approval_id in (select approval_id from pipeline.decision where turn = any($1))
     group by approval_id having bool_or(closes)`,
    [[...new Set(page.flatMap(({ itemRow }) => itemRow?.turn ?? []))]],
  );
  return new Map(rows.map(({ turn, names }) => [turn, names]));
}

/** The query of the payments in a subquery of pas.payment, with what a list shows of them. */
export const listing = (payments: string) => `
  select p.*, s.submitted_by, a.record->'primary'->>'name' as name, h.until
  from ${payments} p left join pas.payment_request r using (submission_id)
    join pipeline.submission s on s.id = coalesce(r.received_in[p.line - ${LINES_AHEAD}], p.submission_id)
    left join pas.address a on (a.project, a.program) = (p.project, p.program) and a.until_turn is null
    left join ${heldPayments()} h on h.id = p.id
  where p.kind <> 'unmatched'`;

/** A page of that query, as a list's lines. */
export async function paymentLines(
  tx: Connection,
  tables: Tables,
  progressOf: ScheduleProgress,
  rows: readonly Listed[],
) {
  const stored = await toPayments(tx, rows);
  const hands = await laterHands(tx, rows);
  const approvers = await approversByTurn(tx, stored);
  const cellsOf = (payment: Stored, row: Listed) => {
    const { id, place, document, amount, fee, itemRow, byHand, batch, line, postedOn } = payment;
    const state = stateOf(payment, itemRow && progressOf(itemRow));
    const { charged, returned } = figuresOf(payment);
    return {
      payment: `${id}`,
      state,
      fund: symbolOf(tables, place.fund),
      fund_key: place.fund,
      program: place.program,
      project: place.project,
      document,
      payee: itemRow?.payee ?? row.name ?? "",
      amount: state === "withdrawn" || payment.kind === "moved" ? amount - fee : netOf(payment),
      schedule: itemRow?.schedule ?? byHand,
      entered_by: [...new Set([row.submitted_by, ...(hands.get(row.id) ?? [])])].join("; "),
      approved_by: (itemRow?.schedule && approvers.get(itemRow.turn)) || "",
      batch,
      line,
      posted_on: postedOn,
      entered: amount,
      charged,
      returned,
      waits_for: state === "due" ? (row.until ?? "") : "",
    };
  };
  return rows.flatMap((row, at) => (stored[at] ? [cellsOf(stored[at], row)] : []));
}
