import {
  insertRows,
  type Payer,
  type RoutineResult,
  select,
  type Writing,
} from "@fundline/platform";
import { counted, dollars, sum } from "@fundline/shared";
import { planPayments } from "../rules/payment.ts";
import { isUnsent } from "../rules/voucher-file.ts";
import {
  follow,
  NOW,
  readAround,
  readContracts,
  selectVersions,
  standing,
  type StoredVersion,
} from "../store/vouchers.ts";

/** How long after a sending it is still looked at, in case PAS dropped its whole batch as a duplicate. */
const RECENT = "sent_on > $2::date - 45";

/** Sends each voucher that is due to PAS. The batch and the record of it commit together, so none goes twice. */
export async function sendForPayment(
  payer: Payer,
  writing: Writing,
  final: boolean,
): Promise<RoutineResult> {
  const { tx, submission } = writing;
  const contracts = await readContracts(tx);
  const candidates = await select<StoredVersion>(
    tx,
    `${selectVersions(standing("contract = any($3)"))}
     where coalesce(approved, requested) > from_reserves
       and coalesce((select bool_or(${RECENT}) from tracs.sending where version_id = v.id), true)
     order by voucher_id`,
    [
      NOW,
      submission.processingDate,
      [...contracts.rows].filter(([, { project }]) => project).map(([key]) => key),
    ],
  );
  const unsent = (await follow(tx, payer, candidates)).filter(({ payment }) => isUnsent(payment));
  const versions = await readAround(tx, payer, contracts, unsent);
  const plan = planPayments({ contracts, versions }, submission.processingDate);
  const due = unsent.flatMap(({ id, voucher_id, submission_id: receivedIn }) => {
    const request = plan.get(voucher_id)?.request;
    return request ? [{ id, request: { ...request, receivedIn } }] : [];
  });
  const requests = due.map(({ request }) => request);
  const held = unsent.length - due.length;
  const notes = [
    due.length > 0 &&
      `${counted(due.length, "voucher")} sent to PAS for ${dollars(sum(requests.map(({ amount }) => amount)))}.`,
    held > 0 && `${counted(held, "voucher")} held back from PAS: the voucher register says why.`,
  ].flatMap((note) => note || []);
  if (!final || due.length === 0) return { notes };

  const lines = await payer.submit(writing, "vouchers", requests);
  await insertRows(
    tx,
    "tracs.sending",
    due.map(({ id, request }, at) => ({
      version_id: id,
      submission_id: lines[at]?.submissionId,
      line: lines[at]?.line,
      program: request.program,
      project: request.project,
      amount: request.amount,
      kept_back: request.offset,
      sent_on: submission.processingDate,
    })),
  );
  return { notes };
}
