import {
  insertRows,
  type Payer,
  type RoutineResult,
  select,
  setAsideWarnings,
  type Writing,
} from "@fundline/platform";
import { counted, dollars, sum } from "@fundline/shared";
import { planPayments } from "../rules/payment.ts";
import { totalOf } from "../rules/set-off.ts";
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
import { payingContracts } from "../tables/contract-history.ts";

/** How long after a sending it is still looked at, in case PAS dropped its whole batch as a duplicate. One with a set-off always is. */
const RECENT = "sent_on > $2::date - 45 or set_offs is not null";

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
    [NOW, submission.processingDate, payingContracts(contracts)],
  );
  const unsent = (await follow(tx, payer, candidates)).filter(({ payment }) => isUnsent(payment));
  const versions = await readAround(tx, payer, contracts, unsent);
  const plan = planPayments({ contracts, versions }, submission.processingDate);
  const due = unsent.flatMap(({ id, voucher_id, month, submission_id: receivedIn }) => {
    const { request, setOffs } = plan.get(voucher_id) ?? {};
    return request ? [{ id, request: { ...request, receivedIn, month }, setOffs }] : [];
  });
  const requests = due.map(({ request }) => request).filter(({ amount }) => amount > 0n);
  const recovered = sum(due.map(({ setOffs }) => totalOf(setOffs)));
  const held = unsent.length - due.length;
  const notes = [
    requests.length > 0 &&
      `${counted(requests.length, "voucher")} sent to PAS for ${dollars(sum(requests.map(({ amount }) => amount)))}.`,
    recovered > 0n && `${dollars(recovered)} that owners owed was set against their vouchers.`,
    held > 0 && `${counted(held, "voucher")} held back from PAS: the voucher register says why.`,
  ].flatMap((note) => note || []);
  if (due.length === 0) return { notes };
  const warnings = await setAsideWarnings(tx, [submission.system]);
  if (!final) return { notes, warnings };

  const submitted = requests.length > 0 ? await payer.submit(writing, "vouchers", requests) : [];
  const lines = new Map(requests.map((request, at) => [request, submitted[at]]));
  await insertRows(
    tx,
    "tracs.sending",
    due.map(({ id, request, setOffs }) => ({
      version_id: id,
      submission_id: lines.get(request)?.submissionId ?? submission.id,
      line: lines.get(request)?.line ?? 0,
      program: request.program,
      project: request.project,
      amount: request.amount,
      kept_back: request.offset,
      set_offs: setOffs
        ? Object.fromEntries(Object.entries(setOffs).map(([debt, cents]) => [debt, `${cents}`]))
        : null,
      sent_on: submission.processingDate,
    })),
  );
  return { notes, warnings };
}
