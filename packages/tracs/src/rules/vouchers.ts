import { type Cents, type Month, monthOf, type TableRow } from "@fundline/shared";
import { type Finding, isFatal } from "../catalogue.ts";
import { NO_ID_YET } from "../input/edit.ts";
import { isApproved } from "../input/mat-edit.ts";
import {
  atField,
  isEmpty,
  type MatRecord,
  numberIn,
  readMatDate,
  textIn,
} from "../input/records.ts";
import type { FieldKey } from "../input/releases.ts";
import type { Transmission } from "../input/transmission-edit.ts";
import { contractKey } from "../tables/contracts.ts";

// The third stage: the voucher update.

export interface Version {
  readonly voucher_id: string;
  readonly action: "original" | "correction" | "deletion";
  readonly contract: string;
  readonly month: Month;
  readonly sender: string;
  readonly project_name: string;
  readonly requested: Cents;
  readonly approved: Cents | null;
  /** Applied to the mortgage and to debts. */
  readonly offsets: Cents;
  readonly from_reserves: Cents;
}

export interface Voucher extends Version {
  readonly goneForPayment: boolean;
}

/** The part of the voucher file that one commit needs. */
export interface VoucherFile {
  readonly contracts: ReadonlyMap<string, TableRow>;
  /** Those that stand, by contract and month. */
  readonly vouchers: Map<string, Voucher>;
  lastId: number;
}

export const voucherKey = ({ contract, month }: Pick<Version, "contract" | "month">) =>
  `${contract} ${month}`;

export function payable({ approved, requested }: Pick<Version, "approved" | "requested">): Cents {
  return approved ?? requested;
}

/** What PAS is asked to charge. The part that comes from the project's own reserves is not HUD's to pay. */
export function chargeable(
  version: Pick<Version, "approved" | "requested" | "from_reserves">,
): Cents {
  return payable(version) - version.from_reserves;
}

type Header = MatRecord<"header">;

const given = (header: Header, key: "contractNumber" | "projectNumber") =>
  isEmpty(textIn(header, key)) ? "" : textIn(header, key).toUpperCase();

export function contractOf(
  header: Header,
  { contracts }: Pick<VoucherFile, "contracts">,
): TableRow | undefined {
  return contracts.get(
    contractKey({
      contract: given(header, "contractNumber"),
      project_number: given(header, "projectNumber"),
      subsidy_type: textIn(header, "subsidyType"),
    }),
  );
}

export function contractFault(header: Header, contract: TableRow | undefined): Finding | undefined {
  if (!contract)
    return atField(
      header,
      given(header, "contractNumber") ? "contractNumber" : "projectNumber",
      "V4",
      { detail: "it is not in the contracts table" },
    );
  const { project_number = "", subsidy_type } = contract;
  if (textIn(header, "subsidyType") !== subsidy_type)
    return atField(header, "subsidyType", "V4", { expected: `${subsidy_type}, the contract's` });
  const project = given(header, "projectNumber");
  // An FHA project's number is all digits, and a Section 8 voucher for one must carry it.
  if (project === "")
    return /^\d+$/.test(project_number)
      ? atField(header, "projectNumber", "S", { expected: "the FHA project number" })
      : undefined;
  return project_number && project !== project_number
    ? atField(header, "projectNumber", "V4", { expected: `${project_number}, the contract's` })
    : undefined;
}

/** The records of a group that name a voucher. */
export function voucherRecords({ items }: Transmission): MatRecord<"summary" | "deletion">[] {
  return items.flatMap((item): MatRecord<"summary" | "deletion">[] =>
    "payment" in item ? item.summaries : [item],
  );
}

export function voucherMonth(record: MatRecord<"summary" | "deletion">): Month {
  return monthOf(readMatDate(textIn(record, "voucherDate")) ?? "");
}

export interface Update {
  readonly findings: readonly Finding[];
  /** Empty if it was refused. */
  readonly versions: readonly Version[];
}

/** Applies a group that has passed its edits: all of it, in order, or none. */
export function updateVouchers(
  transmission: Transmission,
  header: Header,
  file: VoucherFile,
): Update {
  const contract = contractOf(header, file);
  const fault = contractFault(header, contract);
  if (fault || !contract) return { findings: fault ? [fault] : [], versions: [] };

  const findings: Finding[] = [];
  const versions: Version[] = [];
  const changed = new Map<string, Voucher | undefined>();
  let { lastId } = file;
  for (const record of voucherRecords(transmission)) {
    const place = { contract: contractKey(contract), month: voucherMonth(record) };
    const key = voucherKey(place);
    const standing = changed.has(key) ? changed.get(key) : file.vouchers.get(key);
    const refusal = refusalOf(record, standing);
    if (refusal) {
      findings.push(refusal);
      continue;
    }
    if (record.kind === "deletion" && standing) {
      const { goneForPayment: _gone, ...last } = standing;
      versions.push({ ...last, action: "deletion", sender: textIn(header, "address") });
      changed.set(key, undefined);
      continue;
    }
    const summary = record as MatRecord<"summary">;
    const voucher_id = standing?.voucher_id ?? String(++lastId).padStart(10, "0");
    const version: Version = {
      voucher_id,
      action: standing ? "correction" : "original",
      ...place,
      ...figuresOf(summary, header),
    };
    if (numberIn(summary, "units") !== BigInt(contract.units ?? 0))
      findings.push(atField(summary, "units", "V8", { expected: contract.units }));
    versions.push(version);
    changed.set(key, { ...version, goneForPayment: false });
  }
  if (findings.some(isFatal)) return { findings, versions: [] };

  file.lastId = lastId;
  for (const [key, voucher] of changed) {
    if (voucher) file.vouchers.set(key, voucher);
    else file.vouchers.delete(key);
  }
  return { findings, versions };
}

function refusalOf(
  record: MatRecord<"summary" | "deletion">,
  standing: Voucher | undefined,
): Finding | undefined {
  const id = textIn(record, "voucherId");
  if (id === NO_ID_YET && record.kind === "summary") {
    return (
      standing &&
      atField(record, "voucherId", "V1", {
        detail: `voucher ${standing.voucher_id} is for ${standing.month}`,
      })
    );
  }
  if (standing?.voucher_id !== id)
    return atField(record, "voucherId", "V2", {
      detail: `the contract has no such voucher for ${voucherMonth(record)}`,
    });
  return standing.goneForPayment ? atField(record, "voucherId", "V5") : undefined;
}

/** Fields 43 to 46 are cents. We read the other amounts as whole dollars. */
function figuresOf(summary: MatRecord<"summary">, header: Header) {
  const of = (key: FieldKey<"summary">) => numberIn(summary, key) ?? 0n;
  return {
    sender: textIn(header, "address"),
    project_name: textIn(header, "projectName"),
    requested: of("total") * 100n,
    approved: isApproved(summary, header) ? of("approvedTotal") * 100n : null,
    offsets: of("toMortgage") + of("toDebts"),
    from_reserves: of("fromReserves"),
  };
}
