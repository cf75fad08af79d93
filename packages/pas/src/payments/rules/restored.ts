import type { Cents, Day, Month } from "@fundline/shared";
import { windowStart } from "../../books/rules/books.ts";
import { documentKey } from "../../books/rules/document-key.ts";
import { figuresOf, type Payment } from "./payment.ts";

// Restored books show as unpaid what left after their backup was made.

/** A payment in a file of which only the outbox knows. */
export interface LostPayment {
  readonly file: string;
  readonly schedule: string;
  readonly scheduledOn: Day;
  readonly document: string;
  /** As it was entered, and as it went. */
  readonly amounts: readonly Cents[];
  readonly requested: boolean;
  /** The month that a voucher billed, if its receipt says. */
  readonly month?: Month | undefined;
  /** Whether it has since been entered as paid by hand. */
  readonly isEntered?: boolean;
  readonly noticedTurn: number;
}

/** What is known of the payments between a backup and its restore. */
export interface Gap {
  /** By project number. */
  readonly lost: ReadonlyMap<string, readonly LostPayment[]>;
  /** By "submission line", the months of the vouchers that are to be compared with those. */
  readonly months: ReadonlyMap<string, Month>;
  /** Where the outbox's receipts were not to be had, anything that the books held may have been paid. */
  readonly blind?: {
    readonly throughSubmission: number;
    /** The later lines, as "submission line", that ask for what another system held then. */
    readonly requests: ReadonlySet<string>;
    readonly noticedTurn: number;
  };
  /** Whether the receipts have still to be read. */
  readonly unread: boolean;
}

type Likeness = Pick<LostPayment, "document" | "amounts" | "requested" | "month">;

/**
 * Its amount may have been corrected since the backup, and a voucher that is sent again gets a new
 * number. So two vouchers are alike unless their months are known to differ.
 */
function isLike(lost: LostPayment, { document, amounts, requested, month }: Likeness): boolean {
  const areVouchers = requested && lost.requested;
  if (areVouchers && (!month || !lost.month || month === lost.month)) return true;
  if (lost.isEntered) return false;
  const [theirs, ours] = [documentKey(lost.document), documentKey(document)];
  if (ours !== "" && ours === theirs) return true;
  const unnumbered = ours === "" || theirs === "" || areVouchers;
  return unnumbered && amounts.some((amount) => lost.amounts.includes(amount));
}

/**
 * Those of a project's that nobody has yet entered as paid by hand on the schedule that they went on.
 * Such an entry names no month, so a voucher is kept even then, to hold another for its month.
 */
export function stillLost(
  lost: readonly LostPayment[],
  byHand: readonly { schedule: string; document: string; amount: Cents }[],
): LostPayment[] {
  const left = [...lost];
  const entered: LostPayment[] = [];
  for (const { schedule, document, amount } of byHand) {
    const entry = { document, amounts: [amount], requested: true };
    const at = left.findIndex(
      (each) => each.schedule === schedule && each.amounts.includes(amount) && isLike(each, entry),
    );
    const [found] = at >= 0 ? left.splice(at, 1) : [];
    if (found?.month) entered.push({ ...found, isEntered: true });
  }
  return [...left, ...entered];
}

/** Why a payment may have left already. A person's word answers only what was known when it was given. */
export function mayHaveLeft(payment: Payment, gap: Gap | undefined): string | undefined {
  const { place, amount, moves, submissionId, line, postedOn } = payment;
  if (!gap || amount < 0n) return undefined;
  const isOpen = ({ noticedTurn }: { noticedTurn: number }) =>
    !moves.some(({ kind, turn = Infinity }) => kind === "resend" && turn > noticedTurn);

  const request = `${submissionId} ${line}`;
  const twin = gap.lost.get(place.project)?.find(
    (lost) =>
      isOpen(lost) &&
      lost.scheduledOn >= windowStart(postedOn) &&
      isLike(lost, {
        ...payment,
        amounts: [amount, figuresOf(payment).gross],
        month: gap.months.get(request),
      }),
  );
  if (twin)
    return `it looks like one on schedule ${twin.schedule} in ${twin.file}, which these books lost in a restore`;
  const { blind } = gap;
  return blind &&
    (submissionId <= blind.throughSubmission || blind.requests.has(request)) &&
    isOpen(blind)
    ? "the books were restored without their outbox, and may have paid it after their backup"
    : undefined;
}

/** Treasury may have had these schedule numbers. */
export function lostSchedules(gap: Gap | undefined): string[] {
  return [...(gap?.lost.values() ?? [])].flat().map(({ schedule }) => schedule);
}
