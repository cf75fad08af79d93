import {
  enter,
  lockTurns,
  type Payer,
  type PaymentState,
  select,
  storeFile,
} from "@fundline/platform";
import { type Cents, csvRows, sum, toMessage } from "@fundline/shared";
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
  readonly gross: Cents | null;
  readonly fee: Cents | null;
  readonly schedule: string | null;
}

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
              j.amount, p.gross, p.fee, p.schedule
       from unnest($1::integer[], $2::integer[]) with ordinality wanted (submission_id, line, n)
       join pipeline.submission s on s.id = wanted.submission_id
       left join lateral (
         select seq, amount from ${journal} j where batch like 'L%' and (j.submission_id, j.line) = (wanted.submission_id, wanted.line) limit 1) j on true
       left join lateral (select * from ${payment} p where p.seq = j.seq limit 1) p on true
       order by n`,
      [lines.map(({ submissionId }) => submissionId), lines.map(({ line }) => line), turn],
    );
    return traces.map(stateOf);
  },
};

function stateOf({ done, dropped, findings, amount, gross, fee, schedule }: Trace): PaymentState {
  if (gross === 0n)
    return { state: "withdrawn", reason: "it was reversed in PAS before it was paid" };
  if (gross !== null)
    return {
      state: "paid",
      posted: gross,
      paid: gross - (fee ?? 0n),
      schedule: schedule || undefined,
    };
  if (amount !== null) return { state: "posted", posted: amount };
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
