import { type Cents, dollars, lastDayOf } from "@fundline/shared";
import { cashOut, figuresOf, isDue, type Payment, stands } from "../../payments/rules/payment.ts";
import { askAmount, askDate, cents, type Form, type Question, refusal } from "./form.ts";
import { type Grant, whyShut } from "./grant.ts";

// What is done to one payment: it is stopped before it goes, or its check comes back afterwards.

const grossOf = (payment: Payment): Cents => cashOut(figuresOf(payment));

const askPayment = (payments: readonly Payment[], hint: string): Question => ({
  name: "payment",
  label: "Payment",
  hint,
  kind: "choice",
  required: true,
  value: payments.length === 1 ? `${payments[0]?.id}` : undefined,
  choices: payments.map((payment) => [
    `${payment.id}`,
    `${payment.document}, ${dollars(grossOf(payment))}, ${payment.postedOn}`,
  ]),
});

const OVERTAKEN =
  "It cannot be stopped once a payment run has taken it. The Payments page shows it as withdrawn when it has been stopped.";

/** Dated in the open month, since the payment would go while its reversal waited for a later one. */
export function stop(grant: Grant): Form {
  const { project, books, payments = [] } = grant;
  const due = payments.filter((payment) => isDue(payment) && grossOf(payment) > 0n);
  return {
    title: "Stop a payment",
    about: "Withdraw a payment that has not gone. Its amount can be paid again from the grant.",
    barred: whyShut(grant) || (due.length === 0 && "No payment of this grant is still to go."),
    questions: [askPayment(due, "Only those that have not gone are listed.")],
    watched: [project.place],
    plan(answers) {
      const payment = due.find(({ id }) => `${id}` === answers.payment);
      if (!payment) return refusal("payment", "That payment has gone.");
      const [amount, last] = [grossOf(payment), lastDayOf(books.openMonth)];
      const cells = {
        amount,
        document: payment.document,
        date: books.today < last ? books.today : last,
      };
      const says = `Stop payment ${payment.document}, of ${dollars(amount)}`;
      return {
        steps: [{ says, rule: "disburse", suffix: "R", place: project.place, cells }],
        notes: [OVERTAKEN],
      };
    },
  };
}

export function returned(grant: Grant): Form {
  const { project, books, office, payments = [] } = grant;
  const gone = payments.filter(
    (payment) =>
      (payment.item?.schedule || payment.byHand) && stands(payment) && grossOf(payment) > 0n,
  );
  return {
    title: "Record a returned check",
    about:
      "A payment came back, or Treasury cancelled it. The grant is credited, and can pay it again.",
    barred: whyShut(grant) || (gone.length === 0 && "No payment of this grant has gone."),
    questions: [
      askPayment(gone, "Only those that have gone are listed."),
      askAmount("Amount", "Only if part came back, or the check paid several invoices.", false),
      askDate(books, "The day that it came back."),
      {
        name: "schedule",
        label: "Schedule of returned checks",
        hint: `The one that Treasury will confirm, such as P${office.code}0003.`,
        kind: "text",
        required: true,
      },
    ],
    watched: [project.place],
    plan({ payment: chosen, amount: given, date, schedule }) {
      const payment = gone.find(({ id }) => `${id}` === chosen);
      if (!payment) return refusal("payment", "That payment has come back already.");
      const amount = cents(given) || grossOf(payment);
      const says = `Take back ${dollars(amount)} of payment ${payment.document}`;
      const cells = { amount, document: payment.document, date, schedule };
      return { steps: [{ says, rule: "return-check", place: project.place, cells }] };
    },
  };
}
