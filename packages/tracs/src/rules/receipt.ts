import { type Day, type Outcome, type Status, toMessage } from "@fundline/shared";
import { CATALOGUE } from "../messages.ts";
import type { Edited } from "../input/edit.ts";
import { type MatRecord, textIn, toRecord } from "../input/records.ts";
import { releaseOf } from "../input/releases.ts";
import type { Version } from "./voucher-file.ts";

/** What became of one group. */
export interface Receipt extends Edited {
  readonly file: string;
  readonly line: number;
  /** The group's first line, which is its VCHHR if it has one. */
  readonly opening: string;
  readonly status: Status;
  /** The amounts are plain decimals. Offsets and what reserves pay are withheld. */
  readonly vouchers: readonly (Pick<Version, "voucher_id" | "action" | "contract" | "month"> & {
    payable: string;
    withheld: string;
  })[];
  readonly processedOn: Day;
  /** HHMMSS. */
  readonly processedAt: string;
}

export function headerOf({
  line,
  opening,
}: Pick<Receipt, "line" | "opening">): MatRecord<"header"> {
  const text = opening.startsWith("VCHHR") ? opening : "VCHHR";
  return toRecord({ line, text }, 1, releaseOf(text.slice(5, 12))) as MatRecord<"header">;
}

/** A sender's folder in the outbox. */
export function folderOf(address: string): string {
  return /^TRACM\d{5}$/.test(address) ? address : "unknown-sender";
}

/** Under the outbox, without its ending. */
export function responsePath(submissionId: number, receipt: Receipt): string[] {
  return [
    folderOf(textIn(headerOf(receipt), "address")),
    receipt.processedOn,
    `response-${submissionId}-${receipt.line}`,
  ];
}

export function toOutcome(receipt: Receipt, submissionId?: number): Outcome {
  const { file, line, status, findings, vouchers } = receipt;
  const header = headerOf(receipt);
  return {
    system: "tracs",
    file,
    line,
    status,
    messages: findings.map((finding) => toMessage(CATALOGUE, finding)),
    entries: [],
    voucherId: (vouchers.find(({ action }) => action !== "deletion") ?? vouchers[0])?.voucher_id,
    response:
      submissionId === undefined
        ? undefined
        : `${responsePath(submissionId, receipt).join("/")}.mat`,
    subject:
      findings.length > 0
        ? `voucher for ${textIn(header, "contractNumber") || textIn(header, "projectNumber") || "no contract"}`
        : undefined,
  };
}
