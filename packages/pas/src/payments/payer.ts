import {
  enter,
  lockTurns,
  type Payer,
  type PaymentState,
  select,
  storeFile,
} from "@fundline/platform";
import { type Cents, csvRows, dollars, sum, toMessage } from "@fundline/shared";
import { CATALOGUE, type Finding, isFatal } from "../catalogue/index.ts";
import { BATCH_HEADER } from "../input/cards.ts";
import { requestedView } from "../reports/view.ts";
import { freeBatchNumber } from "../store/batches.ts";
import { LOCCS } from "../tables/offices.ts";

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

/** The lines before the first request: the headings and the batch header. */
const LINES_AHEAD = 2;

interface Trace {
  readonly done: boolean;
  readonly dropped: boolean;
  readonly findings: Finding[] | null;
  readonly amount: Cents | null;
  /** What stands of the amount, after later entries with its document and up to the sender's next use of that. */
  readonly standing: Cents | null;
  /** The schedule that a correction put it on, if it was paid by hand. */
  readonly byHand: string | null;
  readonly gross: Cents | null;
  readonly fee: Cents | null;
  readonly schedule: string | null;
}

const sameDocument = (row: string) =>
  `(${row}.project, ${row}.document, ${row}.program) = (j.project, j.document, j.program)`;

/** Another system's payments are an ordinary LOCCS batch, under every edit and control. */
export const payer: Payer = {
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
    return requests.map((_, at) => ({ submissionId, line: LINES_AHEAD + at + 1 }));
  },

  async follow(db, lines, asOf) {
    if (lines.length === 0) return [];
    const { turn, journal, payment } = await requestedView(db, {
      asOf,
      today: asOf ?? "2000-01-01",
      filters: {},
    });
    const traces = await select<Trace>(
      db,
      `select s.state = 'done' and s.turn <= $3 as done, coalesce((s.tally->>'dropped')::integer > 0, false) as dropped,
              (select findings from pas.recycle r where (r.submission_id, r.line) = (wanted.submission_id, wanted.line)
                 and from_turn <= $3 and coalesce(until_turn > $3, true) limit 1) as findings,
              j.amount, j.schedule as "byHand",
              (select sum(disbursed)::bigint from ${journal} later where ${sameDocument("later")} and later.seq >= j.seq
                 and not exists (
                   select from pas.journal again join pipeline.submission sent on sent.id = again.submission_id
                   where ${sameDocument("again")} and again.seq > j.seq and again.seq <= later.seq and sent.submitted_by = s.submitted_by
                 )) as standing,
              p.gross, coalesce(p.fee, (j.other->>'fees')::bigint) as fee, p.schedule
       from unnest($1::integer[], $2::integer[]) with ordinality wanted (submission_id, line, n)
       join pipeline.submission s on s.id = wanted.submission_id
       left join lateral (
         select seq, amount, program, project, document, schedule, other from ${journal} j where batch like 'L%' and (j.submission_id, j.line) = (wanted.submission_id, wanted.line) limit 1) j on true
       left join lateral (select * from ${payment} p where p.seq = j.seq limit 1) p on true
       order by n`,
      [lines.map(({ submissionId }) => submissionId), lines.map(({ line }) => line), turn],
    );
    return traces.map(stateOf);
  },
};

function postedState({ amount, standing, byHand, gross, fee, schedule }: Trace): PaymentState {
  const posted = standing ?? 0n;
  const undone = (amount ?? 0n) - posted;
  const reason =
    undone > 0n ? `${dollars(undone)} of it was reversed or returned in PAS` : undefined;
  // A reversal recalls no money, so what has been paid stays paid.
  if (gross)
    return {
      state: "paid",
      posted,
      paid: gross - (fee ?? 0n),
      schedule: schedule || undefined,
      reason,
    };
  if (byHand)
    return {
      state: "paid",
      posted,
      paid: (amount ?? 0n) - (fee ?? 0n),
      schedule: byHand,
      reason: reason ?? "it was paid by hand",
    };
  if (posted <= 0n)
    return { state: "withdrawn", reason: "it was reversed in PAS before it was paid" };
  const waiting =
    gross === null
      ? "it has posted, and waits to be scheduled"
      : "it was reversed in PAS, and entered again there";
  return { state: "posted", posted, reason: reason ?? waiting };
}

function stateOf(trace: Trace): PaymentState {
  const { done, dropped, findings, amount } = trace;
  if (amount !== null) return postedState(trace);
  if (findings) {
    const messages = findings.filter(isFatal).map((finding) => toMessage(CATALOGUE, finding));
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
