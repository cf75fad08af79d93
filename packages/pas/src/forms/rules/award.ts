import { dollars } from "@fundline/shared";
import { balance, type Place } from "../../books/rules/records.ts";
import { addressKey } from "../../payees/rules/addresses.ts";
import { askDescription, askRequired, cellsOf } from "./descriptions.ts";
import { availableAt } from "./figures.ts";
import {
  askAmount,
  askDate,
  askDocument,
  asking,
  cents,
  type Form,
  type Question,
  refusal,
  type Step,
} from "./form.ts";
import { describePayee, filing, payeeQuestions } from "./payee.ts";
import {
  askAllotment,
  fundedPlaces,
  isHeadquarters,
  recordIn,
  type Source,
  whyExpired,
} from "./sources.ts";
import { STAGE_RULES } from "./stages.ts";

const officeOf = ({ region, area }: Place) => `${region}-${area}`;

const text = (name: string, label: string, hint: string): Question => ({
  name,
  label,
  hint,
  kind: "text",
});

/** For the DATA Act. The program's stand, unless this award's differ. */
const REPORTED = [
  ["object_class", "Object class", "What is bought: 410 for a grant."],
  ["park", "Program activity key", "OMB's reporting key (PARK)."],
  ["defc", "Disaster fund code", "Q, unless it is emergency money."],
  ["funding_source", "Funding source", "D for direct, or R for reimbursable."],
] as const;

function descriptionsOf({ program, books: { tables } }: Source): Question[] {
  return asking(
    !program.requires.includes("project_name") && askDescription("project_name", tables),
    askRequired(program, {}, tables),
    text("fain", "Federal award ID (FAIN)", "No other grant may have it."),
    !program.listing && text("listing", "Assistance listing", "Its number, such as 14.231."),
    { name: "starts", label: "Starts", hint: "The period of performance.", kind: "date" },
    { name: "ends", label: "Ends", hint: "A payment dated later gets a warning.", kind: "date" },
    program.attributes !== undefined &&
      REPORTED.map(([name, label, hint]) => ({
        ...text(name, label, hint),
        value: program.attributes?.[name],
      })),
  ).map((question) => ({ ...question, group: "The award" }));
}

export function award(source: Source): Form {
  const { program, books } = source;
  const { tables } = books;
  const places = fundedPlaces(source);
  const allotments = [...new Set(places.map(({ allotment }) => allotment))];
  const offices = new Map(
    places.map((place) => {
      const name = `${officeOf(place)} ${tables.areas.get(place.region + place.area)?.name}`;
      const room = allotments.length === 1 ? availableAt(place, program, source) : undefined;
      return [officeOf(place), room === undefined ? name : `${name}, with ${dollars(room)}`];
    }),
  );
  const described = descriptionsOf(source);
  const numbering = program.housingNumbers
    ? "In the housing pattern, with a dash as its twelfth character."
    : "Your own number for it: up to 30 letters, digits or . _ / -";
  return {
    title: "Award a grant",
    about: "Open a grant and obligate its funds. Its payee can be named now or later.",
    barred:
      whyExpired(source) ||
      (places.length === 0 && "No funds have been handed down for this. Distribute them first."),
    questions: asking(
      { ...text("project", "Grant number", numbering), required: true },
      askAmount("Amount", "In dollars: all that the grantee may be paid."),
      askAllotment(allotments),
      offices.size > 1 && {
        name: "area",
        label: "Office",
        hint: "The area office that makes the grant.",
        kind: "choice",
        required: true,
        choices: [...offices],
      },
      askDocument("Agreement number", "The signed paper that obligates the funds."),
      askDate(books, "The day that it was signed."),
      program.usesLetters &&
        text("letter_of_credit", "Letter of credit", "Its number, if the grantee draws on one."),
      program.countsUnits && text("units", "Housing units", "How many the grant is for."),
      described,
      payeeQuestions(tables, {}, false),
    ),
    watched: places.length === 1 ? places : [],
    plan(answers) {
      const { document, date, letter_of_credit, units } = answers;
      const at = places.find(
        (place) =>
          place.allotment === (answers.allotment ?? place.allotment) &&
          officeOf(place) === (answers.area ?? officeOf(place)),
      );
      if (!at) return refusal("area", "That office has no funds of that allotment.");
      const place = { ...at, project: answers.project?.toUpperCase() ?? "" };
      const existing = recordIn(source, place);
      if (balance(existing, "prevalidated") > 0n)
        return refusal("project", "A grant in this fund and program has that number already.");

      const amount = cents(answers.amount);
      const opening: Step = {
        says: `Award ${dollars(amount)} as grant ${place.project}`,
        rule: STAGE_RULES[program.lastStage],
        suffix: "N",
        place,
        cells: { amount, document, date, ...cellsOf(described, answers) },
      };
      const steps = [opening];
      if (letter_of_credit) {
        const says = `Authorize ${dollars(amount)} on letter ${letter_of_credit}`;
        const cells = { amount, document, date, letter_of_credit };
        steps.push({ says, rule: "authorize-letter", place, cells });
      }
      if (units) {
        const says = `Count its housing units (${units})`;
        steps.push({ says, rule: "count-units", place, cells: { units, document, date } });
      }
      const filed = filing(place, answers);
      const standing = books.addresses.get(addressKey(place.program, place.project))?.primary;
      const isKnown = standing && (isHeadquarters(source) || standing.region === place.region);
      const note = isKnown
        ? `A payee is on file under that number: ${describePayee(standing)}.`
        : "It has no payee yet, and cannot be paid until it has.";
      return { steps: [...steps, ...filed], notes: filed.length > 0 ? [] : [note] };
    },
  };
}
