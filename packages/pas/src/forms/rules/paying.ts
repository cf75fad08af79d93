import { dollars, fiscalYearOf } from "@fundline/shared";
import type { Place } from "../../books/rules/records.ts";
import { addressKey, whyNotPayable } from "../../payees/rules/addresses.ts";
import { hasExpired, hasNotBegun } from "../../tables/appropriations.ts";
import { HEADQUARTERS } from "../../tables/offices.ts";
import { symbolOf } from "../../tables/tables.ts";
import {
  type Answers,
  askAmount,
  askDate,
  askDocument,
  asking,
  cents,
  type Form,
  type Plan,
  type Question,
  refusal,
} from "./form.ts";
import { type Grant, leftToPay, phaseOfFund, whyShut } from "./grant.ts";
import { askLetter, letterChosen, onLetter } from "./letters.ts";
import { describePayee } from "./payee.ts";

function paymentQuestions({ books, office }: Grant, mayDraw: boolean): Question[] {
  const example = `such as P${office.code}0001`;
  return [
    askAmount("Amount", "In dollars, before any fee is kept back."),
    askDocument("Invoice or voucher number", "So that it is not paid twice.", true),
    askDate(books, "The day that the payment was approved or made."),
    {
      name: "schedule",
      label: "Schedule it was paid on",
      hint: office.station
        ? `Only if it has already been paid by hand, ${example}. Leave it blank to have it paid.`
        : `${office.name} has no disbursing station, so it records what it paid by hand, ${example}.`,
      kind: "text",
      required: !office.station && !mayDraw,
    },
    {
      name: "fee",
      label: "Fee kept back",
      hint: "The grant is charged the whole amount, and the payee gets the rest.",
      kind: "amount",
    },
  ];
}

function whatFollows({ books, project: { place } }: Grant, { schedule }: Answers): string[] {
  if (schedule) return ["It was paid by hand, so nothing will be sent to Treasury."];
  const payee = books.addresses.get(addressKey(place.program, place.project));
  const until = whyNotPayable(payee, place.region);
  const when = books.tables.agency.controls.has("two-person")
    ? "Unless it is held, the next payment run prepares it, and it goes when a second person has certified it."
    : "Unless it is held, it goes with the next payment run.";
  return [
    ...(payee ? [`The payee is ${describePayee(payee.primary)}.`] : []),
    until ? `It will not be paid until ${until}.` : when,
  ];
}

function disbursing(grant: Grant, place: Place, answers: Answers): Plan {
  const { document, date, schedule } = answers;
  const [amount, fee] = [cents(answers.amount), cents(answers.fee)];
  const kept = fee > 0n ? `, keeping back ${dollars(fee)}` : "";
  const says = `${schedule ? "Record a payment of" : "Pay"} ${dollars(amount)}${kept}`;
  const cells = { amount, amount_2: fee || undefined, document, date, schedule };
  return { steps: [{ says, rule: "disburse", place, cells }], notes: whatFollows(grant, answers) };
}

/** 31 U.S.C. 1553(b): a current fund bears it. */
function lateBill(grant: Grant): Form {
  const { project, program, office, books } = grant;
  const { tables, openMonth } = books;
  const current = (tables.fundsOf.get(program.appropriation) ?? [])
    .filter((fund) => !hasExpired(fund, openMonth) && !hasNotBegun(fund, openMonth))
    .filter(({ key }) => books.records.has(key))
    .map(({ key }) => [key, symbolOf(tables, key)] as const);
  return {
    title: "Pay a late bill",
    about: "This grant's fund has closed, so a current fund of its program bears the bill.",
    barred:
      office.code !== HEADQUARTERS
        ? "This grant's fund has closed. Only Headquarters can charge a late bill to a current fund."
        : current.length === 0 &&
          `This grant's fund has closed, and its program has no fund for fiscal ${fiscalYearOf(openMonth)}.`,
    questions: asking(
      current.length > 1 && {
        name: "to_fund",
        label: "Fund that bears it",
        hint: "Late bills may take up to 1 percent of its appropriation.",
        kind: "choice",
        required: true,
        choices: current,
      },
      paymentQuestions(grant, false),
    ),
    watched: [project.place],
    plan(answers) {
      const { document, date, to_fund: fund = current[0]?.[0] ?? "" } = answers;
      const [amount, to_fund] = [cents(answers.amount), symbolOf(tables, fund)];
      const paid = disbursing(grant, { ...project.place, fund }, answers);
      const says = `Obligate ${dollars(amount)} in fund ${to_fund}`;
      const cells = { amount, document, date, to_fund };
      const charge = { says, rule: "charge-late-bill", place: project.place, cells } as const;
      return { ...paid, steps: [charge, ...paid.steps] };
    },
  };
}

export function pay(grant: Grant): Form {
  const { project, program } = grant;
  if (phaseOfFund(grant) === "closed" && !project.facts.mergedInto) return lateBill(grant);
  const letter = askLetter(
    project,
    "The letter that the grantee drew on. A draw is only recorded, since Treasury has paid it.",
    "None: an ordinary payment",
  );
  return {
    title: "Pay",
    about: "Pay the grantee, or record a payment that was made by hand.",
    barred:
      whyShut(grant) ||
      (program.paidElsewhere
        ? `The payments of program ${program.code} are made and recorded elsewhere.`
        : leftToPay(project, program) <= 0n && "Nothing is left to pay. Increase the grant first."),
    questions: asking(letter, paymentQuestions(grant, letter !== false)),
    watched: [project.place],
    plan(answers) {
      const line = letterChosen(project, answers);
      if (!line) return disbursing(grant, project.place, answers);
      if (answers.fee) return refusal("fee", "No fee can be kept back from a draw.");
      const { document, date, schedule } = answers;
      const amount = cents(answers.amount);
      const says = `Record a draw of ${dollars(amount)} on letter ${line.letter}`;
      const cells = { amount, document, date, schedule, ...onLetter(line) };
      return { steps: [{ says, rule: "draw", place: project.place, cells }] };
    },
  };
}
