import type { TableRow } from "@fundline/shared";
import type { Finding } from "../messages.ts";
import { isForwarded } from "../input/header-edits.ts";
import { isApproved } from "../input/mat-edit.ts";
import { atField, isEmpty, type MatRecord, textIn } from "../input/records.ts";
import { listed } from "../tables/contracts.ts";
import type { Version, Voucher } from "./voucher-file.ts";

// Who may send for a contract, and who may replace or delete a voucher.

/** Who a group says that it is from. */
export interface Speaker {
  readonly header: MatRecord<"header">;
  readonly address: string;
  /** Whether it has a CA ID, or approves a voucher. */
  readonly claimsToAdminister: boolean;
}

export function speakerOf(
  header: MatRecord<"header">,
  summary: MatRecord<"summary"> | undefined,
): Speaker {
  return {
    header,
    address: textIn(header, "address"),
    claimsToAdminister: summary
      ? isApproved(summary, header)
      : !isEmpty(textIn(header, "administrator")),
  };
}

export function maySend(address: string, { senders, approvers }: TableRow): boolean {
  return !senders || [...listed(senders), ...listed(approvers)].includes(address);
}

export function mayApprove(address: string, contract: TableRow): boolean {
  return contract.approvers
    ? listed(contract.approvers).includes(address)
    : maySend(address, contract);
}

/** A MAT31 has no place for an approval, so its header alone cannot tell a traditional administrator from a forwarder. */
function isKnownAdministrator(address: string, { approvers }: TableRow, version: Version): boolean {
  return approvers
    ? listed(approvers).includes(address)
    : version.approved !== null && version.ca_id === "" && version.sender === address;
}

/** Why someone who is no administrator may not change a voucher that has had these versions. */
function barToChange(
  address: string,
  versions: readonly Version[],
): "approved" | "another's" | undefined {
  if (versions.some(({ approved }) => approved !== null)) return "approved";
  return versions[0] && versions[0].sender !== address ? "another's" : undefined;
}

/** Why the speaker may not send for a contract or, if a change is given, make that change. */
export function authorityFault(
  { header, address, claimsToAdminister }: Speaker,
  contract: TableRow = {},
  change?: { readonly record: MatRecord<"summary" | "deletion">; readonly voucher: Voucher },
): Finding | undefined {
  if (!maySend(address, contract))
    return atField(header, "address", "K", {
      detail: "the contracts table does not let it send for this contract",
    });
  if (claimsToAdminister)
    return mayApprove(address, contract)
      ? undefined
      : atField(header, "address", "2", {
          detail: "the contracts table does not let it approve for this contract",
        });
  if (!change) return undefined;

  const { record, voucher } = change;
  const deleting = record.kind === "deletion";
  if (deleting && isForwarded(header) && isKnownAdministrator(address, contract, voucher.latest))
    return undefined;
  const bar = barToChange(address, voucher.versions);
  if (bar === "another's")
    return atField(record, "voucherId", "K", {
      detail: `it was not sent from ${address}, and only its own sender or an administrator may change it`,
    });
  const detail = deleting
    ? "it is approved, and its MAT31 needs the header of the administrator that approved it, or a CA ID"
    : "it is approved, and so must its correction be";
  return bar && atField(record, "voucherId", "2", { detail });
}

/** What was wrong with the last change to a voucher. Only books from an earlier release hold such a one. */
export function usurpation({ versions, latest }: Voucher<Version>): string | undefined {
  const deleted = latest.action === "deletion";
  const byAdministrator = deleted ? latest.forwarded : latest.approved !== null;
  const bar = !byAdministrator && barToChange(latest.sender, versions.slice(0, -1));
  if (!bar) return undefined;
  const before = bar === "approved" ? "approved" : `sent from ${versions[0].sender}`;
  return `was ${before}, and then ${deleted ? "deleted" : "replaced"} from ${latest.sender} by no administrator`;
}

/** An approval binds, even one of nothing, until an administrator deletes its voucher. */
export function approvalStands(voucher: Voucher<Version>): boolean {
  return (
    voucher.versions.some(({ approved }) => approved !== null) &&
    (voucher.latest.action !== "deletion" || usurpation(voucher) !== undefined)
  );
}
