import {
  type Connection,
  enter,
  lockTurns,
  type Payer,
  type PaymentState,
  type Queryable,
  select,
  storeFile,
  type Submission,
} from "@fundline/platform";
import { addToGroup, csvRows, type NonEmpty, sum, toMessage } from "@fundline/shared";
import { documentKey } from "../../books/rules/document-key.ts";
import type { Finding } from "../../cards/findings.ts";
import { BATCH_HEADER } from "../../cards/layouts.ts";
import { freeBatchNumber } from "../../recycle/store/batches.ts";
import { requestedView, type View } from "../../reports/view.ts";
import { LOCCS } from "../../tables/offices.ts";
import type { Standards } from "../../tables/standard-tacs.ts";
import type { Tables } from "../../tables/tables.ts";
import { openChange } from "../rules/changed-files.ts";
import { changedRequest, untilReleased } from "../rules/holds.ts";
import type { Payment } from "../rules/payment.ts";
import { answerFor, LINES_AHEAD } from "../rules/requests.ts";
import { readChangedFiles } from "./changed-files.ts";
import { standingHolds } from "./due.ts";
import { type PaymentRow, toPayments } from "./register.ts";

const COLUMNS = [
  "batch",
  "tac",
  "count",
  "program",
  "year",
  "project",
  "document",
  "amount",
  "amount_2",
  "date",
];

interface Trace {
  readonly done: boolean;
  readonly dropped: boolean;
  readonly findings: Finding[] | null;
}

/** Another system's payments are an ordinary LOCCS batch, under every edit and control. */
export const payerUnder = (standards: Standards): Payer => ({
  async submit({ tx, submission }, name, requests) {
    const { processingDate: date, cycleId } = submission;
    const batch = await freeBatchNumber(tx, LOCCS, date);
    const header = {
      batch,
      tac: BATCH_HEADER,
      count: requests.length + 1,
      amount: sum(requests.map(({ amount }) => amount)),
      amount_2: sum(requests.map(({ offset }) => offset)),
    };
    const lines = requests.map(({ offset, ...request }) => ({
      ...request,
      batch,
      tac: "301",
      amount_2: offset || undefined,
      date,
    }));
    const file = await storeFile(
      tx,
      `${name}-${date}-${batch}.csv`,
      csvRows(COLUMNS, [[header, ...lines]]),
    );
    await lockTurns(tx);
    const submissionId = await enter(
      tx,
      { processingDate: date, submittedBy: submission.system ?? "", office: LOCCS },
      cycleId,
      file,
    );
    await tx.query("insert into pas.payment_request values ($1, $2, $3)", [
      submissionId,
      requests.map(({ receivedIn }) => receivedIn),
      requests.map(({ month }) => month),
    ]);
    return requests.map((_, at) => ({ submissionId, line: LINES_AHEAD + at + 1 }));
  },

  async follow(db, lines, asOf) {
    if (lines.length === 0) return [];
    const view = await requestedView(db, standards, {
      asOf,
      today: asOf ?? "2000-01-01",
      filters: {},
    });
    const wanted = [lines.map(({ submissionId }) => submissionId), lines.map(({ line }) => line)];
    const traces = await select<Trace>(
      db,
      `select s.state = 'done' and s.turn <= $3 as done, coalesce((s.tally->>'dropped')::integer > 0, false) as dropped,
              (select findings from pas.recycle r where (r.submission_id, r.line) = (wanted.submission_id, wanted.line)
                 and from_turn <= $3 and coalesce(until_turn > $3, true) limit 1) as findings
       from unnest($1::integer[], $2::integer[]) with ordinality wanted (submission_id, line, n)
       join pipeline.submission s on s.id = wanted.submission_id order by n`,
      [...wanted, view.turn],
    );
    const answers = await answersFor(db, view, wanted);
    return traces.map(
      (trace, at) =>
        answers.get(`${lines[at]?.submissionId} ${lines[at]?.line}`) ??
        unposted(trace, view.tables),
    );
  },

  // A person's payment on a request's document can stand in for it, so that one's moves count too.
  disturbed: (db) =>
    select(
      db,
      `select submission_id as "submissionId", line from pas.payment
       where requested and (project, key) in (select p.project, p.key from pas.payment_move m join pas.payment p on p.id = m.payment)`,
    ),
});

/** Whether a file is one that `submit` made. Anyone with LOCCS's authority can send one like it. */
export async function isRequest(db: Queryable, { id, office }: Submission): Promise<boolean> {
  const sql = "select from pas.payment_request where submission_id = $1";
  return office === LOCCS && (await select(db, sql, [id])).length > 0;
}

/** For each line that has posted, by submission and line. */
async function answersFor(db: Connection, view: View, wanted: unknown[]) {
  const rows = await select<PaymentRow>(
    db,
    `with asked as (
       select id, project, key from pas.payment where requested and (submission_id, line) in (select * from unnest($1::integer[], $2::integer[])))
     select * from ${view.payment} p where id in (
       select id from pas.payment where (project, key) in (select project, key from asked)
       union select payment from pas.payment_move where kind = 'move-in' and key in (select key from asked))
     order by id`,
    wanted,
  );
  const holds = await select<{ id: number; until: string }>(
    db,
    `select payment::float8 as id, until from ${standingHolds(view)} h
     where not exists (select from ${view.paymentMove} m where m.payment = h.payment and m.turn > h.turn)`,
  );
  const held = new Map(holds.map(({ id, until }) => [id, until]));
  const changed = await readChangedFiles(db, view.turn);
  const heldUntil = (payment: Payment) => {
    const doubt = openChange(payment, changed)?.doubt ?? changedRequest(payment);
    return doubt ? untilReleased(payment, doubt).until : held.get(payment.id);
  };

  const documents = new Map<string, NonEmpty<Payment>>();
  for (const payment of await toPayments(db, rows, view))
    addToGroup(documents, documentKey(payment.document), payment);
  const answers = new Map<string, PaymentState>();
  for (const payments of documents.values()) {
    for (const own of payments.filter(({ requested }) => requested))
      answers.set(`${own.submissionId} ${own.line}`, answerFor(own, payments, heldUntil));
  }
  return answers;
}

function unposted(
  { done, dropped, findings }: Trace,
  { isFatal, standards }: Tables,
): PaymentState {
  if (findings) {
    const messages = findings
      .filter(isFatal)
      .map((finding) => toMessage(standards.messages, finding));
    return {
      state: "held",
      reason: messages.map(({ code, text }) => `PAS ${code} ${text}`).join("; "),
    };
  }
  if (!done) return { state: "queued" };
  return dropped
    ? { state: "dropped" }
    : { state: "withdrawn", reason: "it was deleted from PAS's recycle file" };
}
