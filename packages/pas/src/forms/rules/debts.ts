import { type Cents, dollars } from "@fundline/shared";
import { balance } from "../../books/rules/records.ts";
import { debtOf } from "../../closes/rules/receipts.ts";
import { outstanding } from "../../receivables/rules/receivables.ts";
import {
  type Answers,
  askAmount,
  askDate,
  askDocument,
  asking,
  cents,
  type Form,
  type Step,
} from "./form.ts";
import { type Grant, isCancelled, whyShut } from "./grant.ts";

// A grant has one open bill at a time, and a collection needs one.

const debtorOf = (grant: Grant) =>
  isCancelled(grant) ? debtOf(grant.books, grant.project) : grant.project;

function whyNoDebt(grant: Grant): string | false {
  if (isCancelled(grant)) return false;
  const isUnpaid = balance(grant.project, "disbursed") === 0n;
  return whyShut(grant) || (isUnpaid && "Nothing has been paid on this grant.");
}

/** An adjustment names its bill by that bill's date. */
function billing(grant: Grant, amount: Cents, { document, date, change }: Answers): Step {
  const { place } = grant.project;
  const debtor = debtorOf(grant);
  if (outstanding(debtor) === 0n) {
    const says = `Bill the grantee ${dollars(amount)}`;
    return { says, rule: "bill", place, cells: { amount, document, date } };
  }
  const { billedOn } = debtor.facts;
  const lowers = change === "lower";
  return {
    says: `${lowers ? "Lower" : "Raise"} the bill of ${billedOn} by ${dollars(amount)}`,
    rule: "adjust-bill",
    suffix: lowers ? "R" : "",
    place,
    cells: { amount, document, date: billedOn },
  };
}

export function bill(grant: Grant): Form {
  const { project, program, books } = grant;
  const debtor = debtorOf(grant);
  const owed = outstanding(debtor);
  return {
    title: owed > 0n ? "Change the bill" : "Bill",
    about:
      owed > 0n
        ? `The grantee owes ${dollars(owed)} on the bill of ${debtor.facts.billedOn}. A grant has one open bill at a time.`
        : "Record that the grantee must give back money that it was paid. Sending the bill is up to you.",
    barred: whyNoDebt(grant),
    questions: asking(
      owed > 0n && {
        name: "change",
        label: "Change",
        hint: "Its due date stays as it is.",
        kind: "choice",
        required: true,
        choices: [
          ["raise", "Raise the bill"],
          ["lower", "Lower the bill"],
        ],
      },
      askAmount("Amount", owed > 0n ? "By how much, in dollars." : "What is owed, in dollars."),
      askDocument("Document number", "The bill, or the finding that it rests on."),
      owed === 0n && askDate(books, `It falls due ${program.daysToPay} days after this.`),
    ),
    watched: [project.place],
    plan: (answers) => ({ steps: [billing(grant, cents(answers.amount), answers)] }),
  };
}

export function refund(grant: Grant): Form {
  const { project, office, books } = grant;
  const { place } = project;
  const owed = outstanding(debtorOf(grant));
  return {
    title: "Record a refund",
    about: isCancelled(grant)
      ? "This grant's fund was cancelled, so money that comes back goes to Treasury's general fund."
      : "Record money that the grantee has sent back. It lowers both what was paid and the grant.",
    barred: whyNoDebt(grant),
    questions: [
      askAmount("Amount received", owed > 0n ? `${dollars(owed)} is owed.` : "No bill is needed."),
      askDocument("Check or receipt number", "So that it is not entered twice.", true),
      askDate(books, "The day that it came."),
      {
        name: "schedule",
        label: "Deposit schedule",
        hint: `The one that Treasury will confirm, such as P${office.code}0002.`,
        kind: "text",
      },
    ],
    watched: [place],
    plan(answers) {
      const { document, date, schedule } = answers;
      const amount = cents(answers.amount);
      const says = `Collect ${dollars(amount)}`;
      const cells = { amount, document, date, schedule };
      // Miscellaneous receipts bill what they collect by themselves.
      const unbilled = amount > owed && !isCancelled(grant);
      const first = unbilled ? [billing(grant, amount - owed, answers)] : [];
      return { steps: [...first, { says, rule: "collect", place, cells }] };
    },
  };
}
