import { type Cents, type Day, groupBy, type Month } from "@fundline/shared";
import type { ContractHistory } from "../tables/contract-history.ts";

/** An original, a correction or a deletion, as it was accepted. */
export interface Version {
  readonly voucher_id: string;
  readonly action: "original" | "correction" | "deletion";
  readonly contract: string;
  readonly month: Month;
  readonly sender: string;
  /** Whether its header had an administrator's or a forwarder's fields. */
  readonly forwarded: boolean;
  /** Blank unless a performance-based administrator sent it. */
  readonly ca_id: string;
  /** As its header gave it, which may be blank. */
  readonly project_number: string;
  readonly project_name: string;
  readonly requested: Cents;
  readonly approved: Cents | null;
  /** Applied to the mortgage and to debts. */
  readonly offsets: Cents;
  readonly from_reserves: Cents;
  /** Of the contracts table, when it was accepted. */
  readonly revision: number;
  readonly booked_on: Day;
  /** Of its group's records, or blank. */
  readonly digest: string;
}

/** What the rules read of a payer's `PaymentState`. */
export interface Payment {
  readonly state: "queued" | "held" | "posted" | "paid" | "returned" | "withdrawn" | "dropped";
  readonly reason?: string;
  readonly posted?: Cents;
  readonly paid?: Cents;
  readonly movedTo?: { readonly program: string; readonly project: string };
}

/** Amounts, by the ID of the voucher on the other side. */
export type SetOffs = Readonly<Record<string, Cents>>;

export interface FiledVersion extends Version {
  /** None until it has gone to PAS. */
  readonly payment?: Payment | undefined;
  /** What was taken off it, when it went, for negative vouchers. */
  readonly setOffs?: SetOffs | undefined;
}

/** The voucher file, or the part of it that one decision needs. */
export interface VoucherFile {
  readonly contracts: ContractHistory;
  /** Oldest first. A voucher that is here has all its versions here. */
  readonly versions: FiledVersion[];
  lastId: number;
}

export interface Voucher<Of extends Version = FiledVersion> {
  readonly versions: readonly [Of, ...Of[]];
  readonly latest: Of;
}

export function vouchersIn<Of extends Version>(all: readonly Of[]): Voucher<Of>[] {
  return [...groupBy(all, ({ voucher_id }) => voucher_id).values()].map((versions) => ({
    versions,
    latest: versions.at(-1) ?? versions[0],
  }));
}

export function payable({ approved, requested }: Version): Cents {
  return approved ?? requested;
}

/** What PAS is asked to charge. The part that comes from the project's own reserves is not HUD's to pay. */
export function chargeable(version: Version): Cents {
  return payable(version) - version.from_reserves;
}

export function isUnsent(payment: Payment | undefined): boolean {
  return !payment || payment.state === "dropped";
}

/** Whether PAS has paid it or still may. */
export function isWithPayer(payment: Payment | undefined): boolean {
  return payment !== undefined && !["withdrawn", "returned", "dropped"].includes(payment.state);
}
