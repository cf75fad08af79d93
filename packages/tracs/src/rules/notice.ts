import { type Day, dollars, type Month } from "@fundline/shared";
import type { Standing } from "./payment.ts";
import { type FiledVersion, payable } from "./voucher-file.ts";

/** What a voucher's senders are told when it is paid, held or returned. */
export interface Notice {
  readonly voucher_id: string;
  readonly contract: string;
  readonly month: Month;
  /** Telecom addresses. */
  readonly to: readonly string[];
  readonly on: Day;
  readonly news: string;
  readonly reason?: string | undefined;
}

interface Noticed extends FiledVersion {
  /** Who sent the original, which an administrator's version may have replaced. */
  readonly first_sender: string;
  readonly payment?: (FiledVersion["payment"] & { readonly schedule?: string }) | undefined;
}

function newsOf(voucher: Noticed, status: Standing["status"]): string | undefined {
  if (status === "held") return "is held";
  if (status === "returned") return "was returned";
  if (status !== "paid") return undefined;
  const { paid = 0n, schedule } = voucher.payment ?? {};
  const amounts = `${dollars(paid)}, of ${dollars(payable(voucher))} payable`;
  return `was paid${schedule ? ` on schedule ${schedule}` : ""}: ${amounts}`;
}

export function noticeOf(voucher: Noticed, { status, reason }: Standing, on: Day): Notice | null {
  const { voucher_id, contract, month, first_sender, sender } = voucher;
  const news = newsOf(voucher, status);
  const to = [...new Set([first_sender, sender])];
  return news ? { voucher_id, contract, month, to, on, news, reason } : null;
}
