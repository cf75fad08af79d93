import { type Cents, type Day, dollars, greater, type TableRow } from "@fundline/shared";
import { lastBillableMonth } from "../input/mat-edit.ts";
import { type ContractHistory, payeeOf, rowAt, unpadded } from "../tables/contract-history.ts";
import { approvalStands, mayApprove, maySend, usurpation } from "./authority.ts";
import { likeness, nearAmong } from "./same-bill.ts";
import { debtOf, inWords, recoveriesIn, setOff, totalOf } from "./set-off.ts";
import {
  chargeable,
  type FiledVersion,
  isUnsent,
  isWithPayer,
  type Payment,
  type SetOffs,
  type Voucher,
  type VoucherFile,
  vouchersIn,
} from "./voucher-file.ts";

// Which vouchers go to PAS, and what each one's status is.

/** Where a voucher stands, and why. */
export interface Standing {
  readonly status: "accepted" | "sent" | "held" | "paid" | "returned";
  readonly reason?: string | undefined;
}

/** What is to become of a voucher that has not gone to PAS. With a request, it is due. */
export interface Prospect extends Standing {
  /** If set-offs leave its amount at zero, it is settled without PAS. */
  readonly request?: ReturnType<typeof requestFor>;
  readonly setOffs?: SetOffs;
  /** Of a negative voucher: what is still owed, and whether a later voucher is to bear it. */
  readonly owed?: Cents;
  readonly recoverable?: boolean;
}

/** All that PAS is told comes from the version as it was accepted, and from its contract's row. */
function requestFor(version: FiledVersion, { program = "", year, project = "" }: TableRow) {
  const { voucher_id: document, offsets: offset } = version;
  return { program, year, project, document, amount: chargeable(version), offset };
}

/** The prospects of the vouchers that have not gone to PAS, by voucher ID. */
export function planPayments(
  { contracts, versions }: Pick<VoucherFile, "contracts" | "versions">,
  today?: Day,
): Map<string, Prospect> {
  const vouchers = vouchersIn(versions);
  const standing = vouchers.filter(({ latest }) => latest.action !== "deletion");
  // One that was withdrawn or returned can still be paid under its own ID, for as long as it stands.
  const taken = new Set([
    ...versions.filter(({ payment }) => isWithPayer(payment)),
    ...standing.map(({ latest }) => latest).filter(({ payment }) => !isUnsent(payment)),
  ]);
  const administered = new Set(
    vouchers
      .filter((voucher) => approvalStands(voucher) || awaitsApproval(contracts, voucher))
      .map(({ latest }) => latest),
  );
  const near = nearAmong(contracts, versions);
  const recoveries = recoveriesIn(versions);
  const debts = new Set(standing.map(({ latest }) => latest).filter((one) => debtOf(one) > 0n));

  const plan = new Map<string, Prospect>();
  for (const voucher of standing.filter(({ latest }) => isUnsent(latest.payment))) {
    const { latest } = voucher;
    // An owner's own voucher gives way to one that is or must be approved, whether or not that is ever paid.
    const comesFirst = (other: FiledVersion) =>
      taken.has(other) || (latest.approved === null && administered.has(other));
    // A debt that was sent under two numbers is recovered once.
    const isOwedFirst = (other: FiledVersion) =>
      debts.has(latest) &&
      debts.has(other) &&
      (other.voucher_id < latest.voucher_id || recoveries.has(other.voucher_id));
    const rivals = [...voucher.versions, ...near(latest)].filter(
      (other) => other !== latest && (comesFirst(other) || isOwedFirst(other)),
    );
    const prospect = debts.has(latest)
      ? prospectOfDebt(contracts, voucher, rivals, today, recoveries.get(latest.voucher_id))
      : prospectOf(contracts, voucher, rivals, today);
    if (prospect.request) taken.add(latest);
    plan.set(latest.voucher_id, prospect);
  }
  return withSetOffs(plan, standing);
}

function withSetOffs(plan: Map<string, Prospect>, vouchers: readonly Voucher[]) {
  const balances = (amountOf: (prospect: Prospect) => Cents | false | undefined) =>
    vouchers.flatMap(({ latest: version }) => {
      const prospect = plan.get(version.voucher_id);
      const amount = prospect && amountOf(prospect);
      return amount ? [{ version, amount }] : [];
    });
  const taken = setOff(
    balances(({ recoverable, owed }) => recoverable && owed),
    balances(({ request }) => request && request.amount - request.offset),
  );
  for (const [id, setOffs] of taken) {
    const whole = plan.get(id)?.request;
    const request = whole && { ...whole, amount: whole.amount - totalOf(setOffs) };
    plan.set(id, { status: "accepted", request, setOffs });
  }
  return plan;
}

function prospectOf(
  contracts: ContractHistory,
  voucher: Voucher,
  rivals: readonly FiledVersion[],
  today: Day | undefined,
): Prospect {
  const { latest } = voucher;
  if (chargeable(latest) <= 0n) return { status: "accepted", reason: "there is nothing to pay" };
  const contract = contracts.rows.get(latest.contract);
  if (!contract?.project)
    return { status: "accepted", reason: "its contract names no PAS project" };

  const reason = whyHeld(contracts, voucher, contract, rivals, today);
  if (reason) return { status: "held", reason };
  return { status: "accepted", request: requestFor(latest, contract) };
}

/** Whatever would hold a payment holds a set-off, which takes money from an owner. */
function prospectOfDebt(
  contracts: ContractHistory,
  voucher: Voucher,
  rivals: readonly FiledVersion[],
  today: Day | undefined,
  recovered: SetOffs | undefined,
): Prospect {
  const { latest } = voucher;
  const owed = greater(debtOf(latest) - totalOf(recovered), 0n);
  const saying = (...more: string[]) => ({
    owed,
    reason: [...inWords("was set against", recovered), ...more].join("; "),
  });
  if (owed === 0n) return { status: "accepted", ...saying() };
  const owes = `its owner owes ${dollars(owed)}`;
  const contract = contracts.rows.get(latest.contract);
  if (!contract?.project || !contract.set_off_from || latest.month < contract.set_off_from)
    return { status: "accepted", ...saying(`${owes}, which its contract does not set off`) };

  const held = whyHeld(contracts, voucher, contract, rivals, today);
  if (held) return { status: "held", ...saying(`${owes}, which is not yet set off`, held) };
  const next = `${owes}, to be set against its contract's next voucher`;
  return { status: "accepted", recoverable: true, ...saying(next) };
}

function whyHeld(
  contracts: ContractHistory,
  voucher: Voucher,
  contract: TableRow,
  rivals: readonly FiledVersion[],
  today: Day | undefined,
): string | undefined {
  return (
    tooEarly(voucher.latest, today) ??
    unauthorized(contracts, voucher, contract) ??
    changedHands(contracts, voucher.latest, contract) ??
    repetition(contracts, voucher.latest, rivals)
  );
}

/** Judged by the day that it was accepted too, or a slip would be paid once its month drew near. */
function tooEarly({ month, booked_on }: FiledVersion, today = booked_on): string | undefined {
  const day = today < booked_on ? today : booked_on;
  return month > lastBillableMonth(day)
    ? `its month is more than twelve after ${day}: delete it with a MAT31`
    : undefined;
}

/** A row is loaded whole, so its approvers can be lost by a slip. That frees nothing that came in under them. */
function awaitsApproval(contracts: ContractHistory, { versions, latest }: Voucher): boolean {
  return (
    latest.action !== "deletion" &&
    latest.approved === null &&
    versions.some(({ contract, revision }) => rowAt(contracts, contract, revision)?.approvers)
  );
}

function unauthorized(
  contracts: ContractHistory,
  voucher: Voucher,
  contract: TableRow,
): string | undefined {
  const usurped = usurpation(voucher);
  if (usurped) return `it ${usurped}: an administrator may correct or delete it`;
  const { sender, approved } = voucher.latest;
  if (approved === null && contract.approvers)
    return "it waits for its contract's administrator to approve it";
  if (awaitsApproval(contracts, voucher))
    return "its contract named approvers when it came in: have it approved, or delete it and send a new original";
  const [may, verb] = approved === null ? [maySend, "send"] : [mayApprove, "approve"];
  return may(sender, contract)
    ? undefined
    : `the contracts table does not let ${sender} ${verb} for it: an administrator may correct or delete it`;
}

/** A contract may be moved to another PAS project, or have its project number mended. With both, it is another owner's. */
function changedHands(
  contracts: ContractHistory,
  { contract, revision }: FiledVersion,
  now: TableRow,
): string | undefined {
  const then = rowAt(contracts, contract, revision);
  const changed =
    then?.project_number &&
    unpadded(then.project_number) !== unpadded(now.project_number) &&
    payeeOf(then) !== payeeOf(now);
  return changed
    ? `it was accepted for project ${then.project_number}, and its contract has since been given another project number and PAS project: send a correction under the right contract`
    : undefined;
}

function repetition(
  contracts: ContractHistory,
  version: FiledVersion,
  rivals: readonly FiledVersion[],
): string | undefined {
  const rival = rivals.find(
    (other) => other.voucher_id === version.voucher_id || likeness(contracts, other, version),
  );
  if (!rival) return undefined;
  const { voucher_id, contract, month } = rival;
  if (rival.action === "deletion")
    return `voucher ${voucher_id} for ${month} was approved, and no administrator deleted it: an administrator may approve or delete this one`;
  return voucher_id === version.voucher_id || contract === version.contract
    ? `PAS already has a disbursement for ${month} under voucher ${voucher_id}: have that withdrawn, or put the difference on a later voucher`
    : `it may be the same bill as voucher ${voucher_id} of contract ${contract}: delete one, or if the contracts are two, put ${contract} in this one's separate_from`;
}

/** The table cannot call back what PAS has, so a person must be told if that would go to the contract's old project. */
export function leftBehind(
  contract: TableRow | undefined,
  sentTo: Pick<TableRow, "program" | "project">,
  payment: Payment | undefined,
): string | undefined {
  const unpaid = isWithPayer(payment) && payment?.state !== "paid";
  return unpaid && contract?.project && payeeOf(contract) !== payeeOf(sentTo)
    ? `it was sent to project ${payeeOf(sentTo)}, and its contract now names ${payeeOf(contract)}: to move it, withdraw it in PAS and send a correction`
    : undefined;
}

const PAY_AGAIN =
  "to pay it again, its sender or administrator sends a correction, or an accountant enters a 301 with the voucher's ID as the document";

/** A voucher's status is its payment's, or until it has one, its prospect's. */
export function statusOf(payment: Payment | undefined, prospect?: Prospect): Standing {
  if (!payment || payment.state === "dropped")
    return { status: prospect?.status ?? "accepted", reason: prospect?.reason };
  const { state, reason } = payment;
  if (state === "returned")
    return { status: state, reason: `${reason ?? "its payment was returned"}; ${PAY_AGAIN}` };
  if (state === "paid") return { status: state, reason };
  return { status: state === "held" || state === "withdrawn" ? "held" : "sent", reason };
}
