import { dollars, greater, lesser } from "@fundline/shared";
import { balance } from "../../books/rules/records.ts";
import { isPriorYear } from "../../projects/rules/projects.ts";
import { HEADQUARTERS } from "../../tables/offices.ts";
import { askRequired, cellsOf } from "./descriptions.ts";
import {
  askAmount,
  askDate,
  askDocument,
  asking,
  cents,
  type Form,
  refusal,
  type Step,
} from "./form.ts";
import { type Grant, isCancelled, phaseOfFund, whyShut } from "./grant.ts";
import { askLetter, letterChosen, onLetter } from "./letters.ts";
import { ending, lowering, loweringLetter, raising, unpaid } from "./stages.ts";

const AMENDMENT = "The amendment or other paper that it rests on.";

const EXPIRED =
  "Its fund has expired. Only Headquarters can raise the obligation, for an audit finding or a cost overrun.";

export function increase(grant: Grant): Form {
  const { project, program, office, books } = grant;
  const { place } = project;
  const phase = phaseOfFund(grant);
  const isExpired = phase === "expired";
  const alreadyObligated = greater(
    balance(project, program.obligationPoint) - balance(project, program.lastStage),
    0n,
  );
  const mayAdjust = office.code === HEADQUARTERS;
  const described = isExpired ? [] : askRequired(program, project.facts, books.tables);
  return {
    title: "Increase",
    about: isExpired
      ? EXPIRED
      : "Raise what the grantee may be paid. What is already reserved for it is used first.",
    barred:
      whyShut(grant) ||
      (phase === "closed" &&
        "Its fund has closed. A bill that it would have borne is paid late.") ||
      (isExpired && !mayAdjust && alreadyObligated === 0n && EXPIRED),
    questions: asking(
      askAmount("Increase by", "In dollars: what is added, and not the new total."),
      askDocument("Document number", AMENDMENT, isExpired),
      askDate(books, "The day that it was signed."),
      askLetter(project, "The letter that rises with the grant.", "None: the grant alone"),
      described,
    ),
    watched: [place],
    plan(answers) {
      const { document, date } = answers;
      const amount = cents(answers.amount);
      const within = isExpired ? lesser(amount, alreadyObligated) : amount;
      if (within < amount && !mayAdjust)
        return refusal("amount", `${dollars(within)} is obligated and can be added. ${EXPIRED}`);
      const steps = raising(grant, within, { document, date, ...cellsOf(described, answers) });
      if (within < amount) {
        const says = `Adjust the expired obligation upward by ${dollars(amount - within)}`;
        const cells = { document, date, amount: amount - within };
        steps.push({ says, rule: "adjust-upward", place, cells });
      }
      const line = letterChosen(project, answers);
      if (line) {
        const says = `Raise letter ${line.letter} by ${dollars(amount)}`;
        const cells = { document, date, amount, ...onLetter(line) };
        steps.push({ says, rule: "authorize-letter", place, cells });
      }
      return { steps };
    },
  };
}

const whereItGoes = ({ project, books }: Grant) =>
  isPriorYear(project, books)
    ? "It was obligated in an earlier fiscal year, so the money leaves its office and goes back up the chain."
    : "The money can be awarded again while its fund is unexpired.";

export function reduce(grant: Grant): Form {
  const { project, books } = grant;
  const letter = askLetter(project, "The letter that falls with it.", "None: the grant alone");
  return {
    title: "Reduce",
    about: `Take back part or all of what has not been paid. ${whereItGoes(grant)}`,
    barred: whyShut(grant) || (unpaid(grant) === 0n && "Nothing of this grant is left unpaid."),
    questions: asking(
      askAmount("Reduce by", "In dollars: what is taken off, and not the new total.", false),
      askDocument("Document number", AMENDMENT),
      askDate(books, "The day that it was signed."),
      letter && { ...letter, required: false },
      {
        name: "all",
        label: `Take back all that is unpaid, ${dollars(unpaid(grant))}`,
        kind: "tick",
      },
    ),
    watched: [project.place],
    plan(answers) {
      const { document, date, all } = answers;
      const [amount, cells] = [cents(answers.amount), { document, date }];
      if ((all !== undefined) === amount > 0n)
        return refusal("amount", "Give an amount or take back all that is unpaid, but not both.");
      if (all) return { steps: ending(grant, cells) };
      const line = letterChosen(project, answers);
      const first = line ? [loweringLetter(grant, line, amount, cells)] : [];
      return { steps: [...first, lowering(grant, amount, cells)] };
    },
  };
}

export function closeOut(grant: Grant): Form {
  const { project, books } = grant;
  const { place, facts } = project;
  return {
    title: "Close out",
    about:
      "Close the grant to further transactions. It can be reopened, but what is taken back stays so.",
    barred: facts.closedOn
      ? `This grant was closed out on ${facts.closedOn}.`
      : facts.mergedInto !== undefined && whyShut(grant),
    questions: asking(
      askDocument("Document number", "The closeout agreement or letter."),
      askDate(books, "The date of that document."),
      unpaid(grant) > 0n && {
        name: "all",
        label: `Take back the ${dollars(unpaid(grant))} that has not been paid`,
        hint: whereItGoes(grant),
        kind: "tick",
        required: true,
      },
    ),
    watched: [place],
    plan({ document, date }) {
      const cells = { document, date };
      const closing: Step = { says: "Close the grant out", rule: "close-out", place, cells };
      return { steps: [...ending(grant, cells), closing] };
    },
  };
}

export function reopen(grant: Grant): Form {
  const { place, facts } = grant.project;
  return {
    title: "Reopen",
    about: "Let a grant that was closed out or purged take transactions again.",
    barred:
      facts.mergedInto || isCancelled(grant)
        ? whyShut(grant)
        : !whyShut(grant) && "This grant is open.",
    questions: [
      askDocument("Document number", "The paper that asks for it."),
      askDate(grant.books, "The date of that document."),
    ],
    watched: [place],
    plan: ({ document, date }) => ({
      steps: [{ says: "Reopen the grant", rule: "reinstate", place, cells: { document, date } }],
    }),
  };
}
