import { addToGroup, dollars, lesser, type NonEmpty, plainAmount } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import type { Released } from "../../recycle/rules/release.ts";
import { overpaidOn } from "./cash-ceiling.ts";
import { openChange } from "./changed-files.ts";
import { doubtAbout, paidByHand } from "./holds.ts";
import { stepsFor } from "./moves.ts";
import { figuresOf, isDue, keptOf, type Payment } from "./payment.ts";
import { isSameProject, listedPayments, takeSteps } from "./register.ts";
import { mayHaveLeft } from "./restored.ts";

/** What every release asks, kept while nothing posts and the recycle file stays as it is. */
interface Survey {
  readonly stamp: string;
  readonly byHand: ReadonlyMap<string, string>;
  /** What was due, oldest first: by batch, and by batch and line. */
  readonly due: ReadonlyMap<string, readonly Payment[]>;
}

const surveys = new WeakMap<Books, Survey>();

function surveyOf(books: Books): Survey {
  const stamp = `${books.lastSeq} ${books.recycleIndex.edition}`;
  let survey = surveys.get(books);
  if (survey?.stamp !== stamp) {
    const due = new Map<string, NonEmpty<Payment>>();
    for (const payment of [...listedPayments(books.payments)]
      .filter(isDue)
      .toSorted((a, b) => a.id - b.id)) {
      addToGroup(due, payment.batch, payment);
      addToGroup(due, `${payment.batch} ${payment.line}`, payment);
    }
    surveys.set(books, (survey = { stamp, byHand: paidByHand(books), due }));
  }
  return survey;
}

/** Releases the payments of a batch that are still due, or that of one of its lines. */
export function releaseDue(books: Books, batch: string, line?: number): Released[] {
  const named = surveyOf(books).due.get(line === undefined ? batch : `${batch} ${line}`) ?? [];
  const due = named.filter((payment) => payment.batch === batch && isDue(payment));
  const released: Released[] = [];
  for (const payment of due) {
    const {
      submissionId,
      place: { program, project },
      document,
      amount,
    } = payment;
    const detail = releasePayment(books, payment);
    const entered = { program, project, document, amount: plainAmount(amount) };
    released.push({ submissionId, line: payment.line, entered, detail });
    // A batch number comes round again, and one word is not for two files.
    if (detail && line !== undefined) break;
  }
  return released;
}

/**
 * A person's word on a payment that is due. It settles one doubt at a time, and says what it did, or
 * nothing if there was none. No release sends cash that a project's disbursements do not cover.
 */
function releasePayment(books: Books, payment: Payment): string | undefined {
  const cause = { seq: books.lastSeq, schedule: "" };
  const left = mayHaveLeft(payment, books.payments.gap);
  if (left) {
    takeSteps(books, stepsFor(payment, { kind: "resend" }), cause);
    return `it is to be paid, though ${left}`;
  }
  const change = openChange(payment, books.payments.changedFiles);
  if (change) {
    takeSteps(books, stepsFor(payment, { kind: "vouch" }), cause);
    return `it is to be paid, though ${change.doubt}`;
  }
  const doubt = doubtAbout(payment, books, surveyOf(books).byHand);
  if (doubt) {
    takeSteps(books, stepsFor(payment, { kind: "release" }), cause);
    return `it is to be paid, though ${doubt}`;
  }

  const overpaid = () => overpaidOn(books, payment.place);
  if (payment.amount < 0n || overpaid() <= 0n) return undefined;
  const done: string[] = [];
  for (const moved of books.payments.unaccepted.get(payment.place.project) ?? []) {
    const amount = figuresOf(moved).unaccepted;
    if (amount <= 0n || !isSameProject(books.records, moved.place, payment.place)) continue;
    takeSteps(books, stepsFor(moved, { kind: "accept", amount }), cause);
    done.push(`the ${dollars(amount)} whose charge was moved no longer counts against the project`);
  }
  const amount = lesser(overpaid(), figuresOf(payment).gross - keptOf(payment));
  if (amount > 0n) {
    takeSteps(books, stepsFor(payment, { kind: "set-off", amount }), cause);
    done.push(`it is paid ${dollars(amount)} less, for what was reversed and brought no cash back`);
  }
  return done.length > 0 ? done.join(", and ") : undefined;
}
