import {
  type Cents,
  type Day,
  dollars,
  type Month,
  monthOf,
  type TableRow,
} from "@fundline/shared";
import { type Code, type Finding, isFatal } from "../messages.ts";
import { NO_ID_YET } from "../input/edit.ts";
import { isForwarded } from "../input/header-edits.ts";
import { isApproved } from "../input/mat-edit.ts";
import {
  atField,
  atRecord,
  isEmpty,
  type MatRecord,
  numberIn,
  readMatDate,
  textIn,
} from "../input/records.ts";
import type { FieldKey } from "../input/releases.ts";
import type { Transmission } from "../input/transmission-edit.ts";
import type { ContractHistory } from "../tables/contract-history.ts";
import { contractKey } from "../tables/contracts.ts";
import { authorityFault, speakerOf } from "./authority.ts";
import { type Bill, likeness } from "./same-bill.ts";
import { debtOf, recoveriesIn, totalOf } from "./set-off.ts";
import {
  chargeable,
  type FiledVersion,
  isWithPayer,
  type Version,
  type Voucher,
  type VoucherFile,
  vouchersIn,
} from "./voucher-file.ts";

// The third stage: the voucher update.

type Header = MatRecord<"header">;
type VoucherRecord = MatRecord<"summary" | "deletion">;

const isSummary = (record: VoucherRecord): record is MatRecord<"summary"> =>
  record.kind === "summary";

const given = (header: Header, key: FieldKey<"header">) =>
  isEmpty(textIn(header, key)) ? "" : textIn(header, key).toUpperCase();

export function contractOf(
  header: Header,
  { contracts }: Pick<VoucherFile, "contracts">,
): TableRow | undefined {
  return contracts.rows.get(
    contractKey({
      contract: given(header, "contractNumber"),
      project_number: given(header, "projectNumber"),
      subsidy_type: textIn(header, "subsidyType"),
    }),
  );
}

function contractFault(header: Header, contract: TableRow | undefined): Finding | undefined {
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
export function voucherRecords({ items }: Transmission): VoucherRecord[] {
  return items.flatMap((item): VoucherRecord[] => ("payment" in item ? item.summaries : [item]));
}

/** Why the contracts table does not take a group, whatever vouchers are on file. */
export function tableFault(
  transmission: Transmission,
  header: Header,
  file: Pick<VoucherFile, "contracts">,
): Finding | undefined {
  const contract = contractOf(header, file);
  const speaker = speakerOf(header, voucherRecords(transmission).find(isSummary));
  return contractFault(header, contract) ?? authorityFault(speaker, contract);
}

function voucherMonth(record: VoucherRecord): Month {
  return monthOf(readMatDate(textIn(record, "voucherDate")) ?? "");
}

/** Whose bill a record is, by its header. */
export function placeOf(header: Header, contract: TableRow, record: VoucherRecord) {
  return {
    contract: contractKey(contract),
    month: voucherMonth(record),
    project_number: given(header, "projectNumber"),
  };
}

export interface Update {
  readonly findings: readonly Finding[];
  /** Empty if it was refused. */
  readonly versions: readonly Version[];
}

/** Applies a group that has passed its edits to the file: all of it, in order, or none. */
export function updateVouchers(
  transmission: Transmission,
  header: Header,
  file: VoucherFile,
  booked_on: Day,
  digest = "",
): Update {
  const { contracts } = file;
  const contract = contractOf(header, file);
  const fault = tableFault(transmission, header, file);
  if (fault || !contract) return { findings: fault ? [fault] : [], versions: [] };

  const records = voucherRecords(transmission);
  const speaker = speakerOf(header, records.find(isSummary));
  const findings: Finding[] = [];
  const versions: Version[] = [];
  const stamp = {
    sender: speaker.address,
    forwarded: isForwarded(header),
    ca_id: given(header, "administrator"),
    revision: contracts.revision,
    booked_on,
    digest,
  };
  let { lastId } = file;
  for (const record of records) {
    const figures = isSummary(record) ? figuresOf(record, header) : undefined;
    const bill = { ...placeOf(header, contract, record), ...stamp, ...figures };
    const standing = vouchersIn(
      [...file.versions, ...versions].filter(({ month }) => month === bill.month),
    ).filter(({ latest }) => latest.action !== "deletion");
    const { named, refusal } = lookUp(record, bill, standing, contracts);
    const objection =
      refusal ??
      (named &&
        (authorityFault(speaker, contract, { record, voucher: named }) ??
          // The new row of a renumbered contract gives nobody a say that the old one did not.
          authorityFault(speaker, contracts.rows.get(named.latest.contract), {
            record,
            voucher: named,
          }) ??
          undoesSetOff(record, named, figures && debtOf({ ...named.latest, ...figures }), [
            ...file.versions,
            ...versions,
          ])));
    if (objection) findings.push(objection);
    else if (figures && isSummary(record)) {
      const version: Version = {
        voucher_id: named?.latest.voucher_id ?? String(++lastId).padStart(10, "0"),
        action: named ? "correction" : "original",
        ...bill,
        ...figures,
      };
      findings.push(...warningsOf(record, version, contract, standing, contracts));
      versions.push(version);
    } else if (named)
      versions.push({ ...particularsOf(named.latest), ...stamp, action: "deletion" });
  }
  if (findings.some(isFatal)) return { findings, versions: [] };

  // Applied again, it would undo a later correction, or revive what was deleted, withdrawn or returned.
  const first = digest && file.versions.find((version) => version.digest === digest);
  if (first) {
    const detail = `it was accepted for voucher ${first.voucher_id} on ${first.booked_on}`;
    return { findings: [atRecord(header, "V3", { detail })], versions: [] };
  }

  file.lastId = lastId;
  file.versions.push(...versions);
  return { findings, versions };
}

/** Among a month's vouchers, the one that a record would replace or delete. An original has none. */
function lookUp(
  record: VoucherRecord,
  bill: Omit<Bill, "requested">,
  standing: readonly Voucher[],
  contracts: ContractHistory,
): { named?: Voucher; refusal?: Finding } {
  const id = textIn(record, "voucherId");
  const refuse = (code: Code, detail?: string) => ({
    refusal: atField(record, "voucherId", code, { detail }),
  });
  const taken = ({ latest: { voucher_id, month, contract } }: Voucher) =>
    refuse(
      "V1",
      `voucher ${voucher_id} is for ${month}${contract === bill.contract ? "" : `, under contract ${contract}`}`,
    );
  // The amount is beside the point here: a correction is sent in order to change it.
  const likenessTo = ({ latest }: Voucher) =>
    likeness(contracts, latest, { ...bill, requested: latest.requested });
  const own = standing.find(({ latest }) => latest.contract === bill.contract);

  if (id === NO_ID_YET && isSummary(record)) {
    const same = own ?? standing.find((voucher) => likenessTo(voucher) === "same");
    return same ? taken(same) : {};
  }
  const named = standing.find(({ latest }) => latest.voucher_id === id);
  if (!named || !["same", "rekeyed"].includes(likenessTo(named) ?? ""))
    return refuse("V2", `the contract has no such voucher for ${bill.month}`);
  if (own && own !== named && isSummary(record)) return taken(own);
  // A deletion only takes back a correction that is waiting, and leaves an earlier payment as it is.
  const sent = isSummary(record) ? named.versions : [named.latest];
  return sent.some(({ payment }) => isWithPayer(payment)) ? refuse("V5") : { named };
}

/** A later voucher has been paid less for this one, which must go on owing at least that much. */
function undoesSetOff(
  record: VoucherRecord,
  { latest }: Voucher,
  wouldOwe: Cents | undefined,
  versions: readonly FiledVersion[],
): Finding | undefined {
  if (debtOf(latest) === 0n) return undefined;
  const recovered = totalOf(recoveriesIn(versions).get(latest.voucher_id));
  const detail = `${dollars(recovered)} of what it owed has been set against a later voucher`;
  return recovered > (wouldOwe ?? 0n) ? atField(record, "voucherId", "V5", { detail }) : undefined;
}

function warningsOf(
  summary: MatRecord<"summary">,
  version: Version,
  contract: TableRow,
  standing: readonly Voucher[],
  contracts: ContractHistory,
): Finding[] {
  const findings: Finding[] = [];
  const rival =
    contract.project && chargeable(version) > 0n
      ? standing.find(
          ({ latest }) =>
            latest.voucher_id !== version.voucher_id &&
            (chargeable(latest) > 0n || latest.approved !== null) &&
            likeness(contracts, latest, version),
        )?.latest
      : undefined;
  if (rival) {
    const detail = `voucher ${rival.voucher_id} of contract ${rival.contract} is for ${rival.month} too`;
    findings.push(atField(summary, "voucherId", "V9", { detail }));
  }
  if (numberIn(summary, "units") !== BigInt(contract.units ?? 0))
    findings.push(atField(summary, "units", "V8", { expected: contract.units }));
  return findings;
}

/** What a deletion repeats of the version that it ends. */
function particularsOf(version: Version) {
  const { voucher_id, contract, month, project_number, project_name } = version;
  const { requested, approved, offsets, from_reserves } = version;
  return {
    voucher_id,
    contract,
    month,
    project_number,
    project_name,
    requested,
    approved,
    offsets,
    from_reserves,
  };
}

/** Fields 43 to 46 are cents. We read the other amounts as whole dollars. */
function figuresOf(summary: MatRecord<"summary">, header: Header) {
  const of = (key: FieldKey<"summary">) => numberIn(summary, key) ?? 0n;
  return {
    project_name: textIn(header, "projectName"),
    requested: of("total") * 100n,
    approved: isApproved(summary, header) ? of("approvedTotal") * 100n : null,
    offsets: of("toMortgage") + of("toDebts"),
    from_reserves: of("fromReserves"),
  };
}
