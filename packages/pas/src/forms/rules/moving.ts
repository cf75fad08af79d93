import { dollars } from "@fundline/shared";
import { balance, type Place, recordKey } from "../../books/rules/records.ts";
import { HEADQUARTERS } from "../../tables/offices.ts";
import { symbolOf } from "../../tables/tables.ts";
import { askAmount, askDate, asking, cents, type Form, refusal } from "./form.ts";
import { type Grant, whyShut } from "./grant.ts";

const nameOf = ({ program, fund }: Place) => `${program} ${fund}`;

export function move(grant: Grant): Form {
  const { project, office, books, charges, namesakes = [] } = grant;
  const { tables } = books;
  const others = namesakes.filter(
    (place) =>
      recordKey(place) !== project.key &&
      (office.code === HEADQUARTERS || place.region === office.region),
  );
  const only = charges?.length === 1 ? charges[0] : undefined;
  return {
    title: "Move a charge",
    about:
      "A payment that has gone was charged to the wrong grant. Its charge moves; no cash does.",
    barred:
      whyShut(grant) ||
      ((charges?.length === 0 || balance(project, "disbursed") === 0n) &&
        "No payment that has gone is charged to this grant. One that is still due is stopped, and entered again."),
    questions: asking(
      {
        name: "payment",
        label: "Payment",
        hint: "Only those that have gone are listed.",
        kind: "choice",
        required: true,
        value: only && `${only.id}`,
        choices: (charges ?? []).map(({ id, document, amount, postedOn }) => [
          `${id}`,
          `${document}, ${dollars(amount)}, ${postedOn}`,
        ]),
      },
      {
        name: "to_project",
        label: "Number of the right grant",
        hint: "The grant that should have been charged.",
        kind: "text",
        required: true,
      },
      others.length > 1 && {
        name: "to",
        label: "Its program and fund",
        hint: "More than one grant has that number.",
        kind: "choice",
        required: true,
        choices: others.map((place) => [
          nameOf(place),
          `${place.program}, ${symbolOf(tables, place.fund)}`,
        ]),
      },
      askAmount("Amount", "Only to move part of the payment.", false),
      askDate(books, "The day of the correction."),
    ),
    watched: [project.place],
    plan(answers) {
      const to = others.find((place) => nameOf(place) === (answers.to ?? nameOf(place)));
      const charge = charges?.find(({ id }) => `${id}` === answers.payment);
      if (!to || !charge) return refusal("to_project", "No other grant has that number.");
      const amount = cents(answers.amount) || charge.amount;
      if (amount > charge.amount)
        return refusal("amount", `Only ${dollars(charge.amount)} of that payment can move.`);
      const cells = {
        amount,
        document: charge.document,
        date: answers.date,
        to_project: to.project,
        to_program: to.program,
        to_fund: symbolOf(tables, to.fund),
      };
      const says = `Move ${dollars(amount)} of payment ${charge.document} to grant ${to.project}`;
      return {
        steps: [{ says, rule: "move-charge", place: project.place, reaches: to, cells }],
        notes: to.fund === project.place.fund ? [] : [BETWEEN_FUNDS],
      };
    },
  };
}

const BETWEEN_FUNDS =
  "The grants are in different funds. Moving the cash at Treasury is up to you.";
