import {
  insertRows,
  type Payer,
  type RoutineResult,
  select,
  type Writing,
} from "@fundline/platform";
import { counted, dollars, sum } from "@fundline/shared";
import { chargeable } from "../rules/vouchers.ts";
import {
  follow,
  NOW,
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
      [...contracts].filter(([, { project }]) => project).map(([key]) => key),
    ],
  );
  const due = (await follow(tx, payer, candidates)).filter(
    ({ payment }) => !payment || payment.state === "dropped",
  );
  if (due.length === 0) return { notes: [] };

  const requests = due.map((voucher) => {
    const { program = "", year, project = "" } = contracts.get(voucher.contract) ?? {};
    return {
      program,
      year,
      project,
      document: voucher.voucher_id,
      amount: chargeable(voucher),
      offset: voucher.offsets,
    };
  });
  const notes = [
    `${counted(due.length, "voucher")} sent to PAS for ${dollars(sum(requests.map(({ amount }) => amount)))}.`,
  ];
  if (!final) return { notes };

  const lines = await payer.submit(writing, "vouchers", requests);
  await insertRows(
    tx,
    "tracs.sending",
    due.map(({ id }, at) => ({
      version_id: id,
      submission_id: lines[at]?.submissionId,
      line: lines[at]?.line,
      program: requests[at]?.program,
      project: requests[at]?.project,
      sent_on: submission.processingDate,
    })),
  );
  return { notes };
}
