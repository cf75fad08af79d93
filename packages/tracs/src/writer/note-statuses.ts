import { insertRows, type Payer, selectPages, type Writing } from "@fundline/platform";
import { noticeOf } from "../rules/notice.ts";
import { standingsOf } from "../store/standings.ts";
import {
  NOW,
  readContracts,
  selectVersions,
  standing,
  type StoredVersion,
} from "../store/vouchers.ts";
import { payingContracts } from "../tables/contract-history.ts";

/** How long a paid voucher is watched for its payment's return. A Treasury check is void after a year. */
const WATCHED_DAYS = 550;

interface Watched extends StoredVersion {
  readonly first_sender: string;
  readonly last_status: string | null;
}

/** Records each voucher whose status has changed since the last daily routine. Says whether any sender is to be told. */
export async function noteStatuses(payer: Payer, { tx, submission }: Writing): Promise<boolean> {
  const today = submission.processingDate;
  const contracts = await readContracts(tx);
  const watched = `(
    select v.*, last.status as last_status,
           (select sender from tracs.version where voucher_id = v.voucher_id order by id limit 1) as first_sender
    from ${standing()} v
    left join lateral (select * from tracs.notice where version_id = v.id order by id desc limit 1) last on true
    left join pipeline.submission s on s.id = last.submission_id
    where (contract = any($3) or exists (select from tracs.sending where version_id = v.id))
      and (last.status is distinct from 'paid' or (s.processing_date > $2::date - ${WATCHED_DAYS} and v.id in (
        select version_id from tracs.sending join unnest($4::integer[], $5::integer[]) disturbed (submission_id, line) using (submission_id, line)))))`;
  const disturbed = await payer.disturbed(tx);
  const lines = [
    disturbed.map(({ submissionId }) => submissionId),
    disturbed.map(({ line }) => line),
  ];
  const paying = payingContracts(contracts);
  const sql = `${selectVersions(watched)} order by v.id`;
  let anyTold = false;
  for await (const versions of selectPages<Watched>(tx, sql, [NOW, today, paying, ...lines])) {
    const rows = (await standingsOf(tx, payer, contracts, versions, { today }))
      .filter(({ voucher, status }) => status !== (voucher.last_status ?? "accepted"))
      .map(({ voucher, status, reason }) => {
        // Books from before notices were kept hold payments that are no news.
        const isStale =
          status === "paid" && !voucher.last_status && (voucher.sending?.sentOn ?? today) < today;
        const notice = isStale ? null : noticeOf(voucher, { status, reason }, today);
        return { version_id: voucher.id, submission_id: submission.id, status, notice };
      });
    await insertRows(tx, "tracs.notice", rows);
    anyTold ||= rows.some(({ notice }) => notice);
  }
  return anyTold;
}
