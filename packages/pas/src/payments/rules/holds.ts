import { dollars, magnitude, monthOf, type NonEmpty, sum } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import { documentKey } from "../../books/rules/document-key.ts";
import type { Place } from "../../books/rules/records.ts";
import { isReversal } from "../../books/rules/rule.ts";
import { LARGEST_SYSTEM_PAYMENT } from "../../input/financial-edits.ts";
import { readTransaction } from "../../input/transaction.ts";
import { addressKey, whyNotPayable } from "../../payees/rules/addresses.ts";
import { closingDate, hasClosed, hasNotBegun } from "../../tables/appropriations.ts";
import { openChange } from "./changed-files.ts";
import { twinOf } from "./paid-once.ts";
import { figuresOf, netOf, type Payment, releasedAfter, stands } from "./payment.ts";
import { homeKey, listedOn, paymentsInAnyYear } from "./register.ts";
import { isBillOf } from "./requests.ts";
import { type Filing, shelvesOf } from "./shelves.ts";
import { mayHaveLeft } from "./restored.ts";

/** One check or credit: a payment, or a project's grouped payments in one batch. */
export type Check = NonEmpty<Payment>;

/** Why a payment that is due was not scheduled. */
export interface Hold {
  /** Ends the sentence "It is not paid until". */
  readonly until: string;
  /** Whether `recycle release` lifts it. */
  readonly forPerson: boolean;
}

export function checksOf(due: readonly Payment[]): Check[] {
  const checks: Check[] = [];
  const groups = new Map<string, Check>();
  for (const payment of due) {
    if (payment.kind !== "grouped") {
      checks.push([payment]);
      continue;
    }
    const { submissionId, batch, place } = payment;
    const key = `${submissionId} ${batch} ${addressKey(place.program, place.project)}`;
    const group = groups.get(key);
    if (group) group.push(payment);
    else {
      const begun: Check = [payment];
      groups.set(key, begun);
      checks.push(begun);
    }
  }
  return checks;
}

export function netOfCheck(check: Check) {
  return check.length === 1 ? netOf(check[0]) : sum(check.map(netOf));
}

const claimKey = (place: Pick<Place, "program" | "project">, document: string, amount: bigint) =>
  `${addressKey(place.program, place.project)} ${documentKey(document)} ${amount}`;

/** The disbursements that wait, as history or as duplicates, and say that they were paid by hand: of each, the latest's key on the recycle file. */
export function paidByHand(books: Books): Map<string, string> {
  const claims = new Map<string, string>();
  for (const [waitingKey, { batch, entered, findings }] of books.recycle) {
    if (!batch.history && !findings.some(({ code }) => code === "290")) continue;
    const t = readTransaction(entered, books.tables, batch.arrivedOn);
    if (!t?.program || isReversal(t)) continue;
    const pays =
      t.tac.rule.startsWith("disburse") && (batch.history || t.values.schedule !== undefined);
    if (!pays && t.tac.rule !== "draw") continue;
    const { project = "", document = "" } = t.values;
    const key = claimKey({ program: t.program.code, project }, document, t.amount);
    const other = books.recycle.get(claims.get(key) ?? "");
    if (!other || other.batch.turn <= batch.turn) claims.set(key, waitingKey);
  }
  return claims;
}

/** A release answers only the claims that had arrived when it was given. */
function claimAgainst(payment: Payment, books: Books, byHand: ReadonlyMap<string, string>) {
  const { place, document, amount, moves } = payment;
  const key = byHand.size > 0 && byHand.get(claimKey(place, document, amount));
  const claim = key && books.recycle.get(key);
  if (!claim) return undefined;
  const { batch, line, arrivedAfter } = claim;
  const isAnswered = moves.some(
    ({ kind, seq, turn = Infinity }) =>
      kind === "release" && seq >= arrivedAfter && turn >= batch.turn,
  );
  return isAnswered
    ? undefined
    : `batch ${batch.number}, line ${line}, on the recycle file, says that it was paid by hand`;
}

/** What makes a payment doubtful in itself. One release lifts all of these, so all are named. */
export function doubtAbout(
  payment: Payment,
  books: Books,
  byHand: ReadonlyMap<string, string>,
): string | undefined {
  const twin = twinOf(payment, books);
  const doubts = [
    twin && `it looks like ${twin}`,
    claimAgainst(payment, books, byHand),
    changedRequest(payment),
    aboveRequest(payment, books),
    books.payments.struck?.get(payment.id),
  ];
  return doubts.some(Boolean) ? doubts.filter(Boolean).join("; and ") : undefined;
}

const VOUCHERS: Filing = { labelsOf: ({ requested }) => (requested ? ["requested"] : []) };

/** A person may pay a withdrawn or returned voucher again under its number, but no more than it was for. */
function aboveRequest(payment: Payment, books: Books): string | undefined {
  const { id, place, document, requested } = payment;
  if (requested || releasedAfter(payment) !== undefined) return undefined;
  const listed = listedOn(books.payments, place, document);
  if (shelvesOf(books.payments.shelving, listed, VOUCHERS, ["requested"]).length === 0)
    return undefined;
  const soFar = paymentsInAnyYear(books, place, document).filter((other) => other.id <= id);
  const voucher = soFar.findLast((other) => other.requested && isBillOf(other, payment));
  if (!voucher) return undefined;
  const accepted = voucher.amount - voucher.fee;
  const since = soFar.filter(
    (other) => other.id > voucher.id && other.kind !== "moved" && isBillOf(voucher, other),
  );
  return sum(since.filter(stands).map(netOf)) > accepted
    ? `it would pay more than the ${dollars(accepted)} that voucher ${voucher.document} was for`
    : undefined;
}

/** A voucher is paid as it was accepted, or a person says otherwise. */
export function changedRequest({ requested, moves }: Payment): string | undefined {
  const latest = moves.findLast(({ kind }) => kind === "reverse" || kind === "release");
  return requested && latest?.kind === "reverse"
    ? "part of it was reversed, so it is no longer the voucher that was accepted"
    : undefined;
}

export function untilReleased({ batch, line }: Payment, doubt: string): Hold {
  return { until: `a person releases batch ${batch}, line ${line}: ${doubt}`, forPerson: true };
}

/** What keeps a check from going, besides a want of cash. */
export function holdOn(
  check: Check,
  books: Books,
  byHand: ReadonlyMap<string, string>,
): Hold | undefined {
  for (const payment of check) {
    const doubt =
      mayHaveLeft(payment, books.payments.gap) ??
      openChange(payment, books.payments.changedFiles)?.doubt ??
      doubtAbout(payment, books, byHand);
    if (doubt) return untilReleased(payment, doubt);
  }
  const until = obstacleTo(check, books);
  return until === undefined ? undefined : { until, forPerson: false };
}

function obstacleTo(check: Check, books: Books): string | undefined {
  const [{ batch }] = check;
  const { tables, records, payments } = books;
  if (payments.gap?.unread) return "the restored books have read their outbox's receipts";
  for (const { place } of check) {
    // The project may have moved to another region since the payment posted.
    const project = records.get(homeKey(records, place));
    const payee = books.addresses.get(addressKey(place.program, place.project));
    const fault = whyNotPayable(payee, (project?.place ?? place).region);
    if (fault) return fault;
    const fund = tables.funds.get(place.fund);
    if (fund && hasNotBegun(fund, monthOf(books.today))) return `fiscal ${fund.fiscalYear} begins`;
    const leavesIn = monthOf(payments.lateOn ?? books.today);
    if (fund && (hasClosed(fund, leavesIn) || hasClosed(fund, books.openMonth)))
      return `it is reversed, and charged to a current fund as a late bill: fund ${fund.name} closed on ${closingDate(fund)}`;
  }
  if (!tables.offices.get(batch.charAt(0))?.station) return "its office has a disbursing station";
  // The edits bound each disbursement and each group, but not an offset or two groups together.
  const amounts = [netOfCheck(check), ...check.map((each) => magnitude(figuresOf(each).gross))];
  return amounts.every((amount) => amount <= LARGEST_SYSTEM_PAYMENT)
    ? undefined
    : `its groups in batch ${batch}, which are too large for Treasury's file, are reversed`;
}
