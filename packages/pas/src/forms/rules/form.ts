import { type Cents, readAmount } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import type { Place } from "../../books/rules/records.ts";
import type { FieldName } from "../../cards/fields.ts";
import type { Office } from "../../tables/offices.ts";
import type { RuleName } from "../../tables/standard-tacs.ts";

// A form asks a person what the books cannot know, and chooses the transactions that the answers mean.

export interface Question {
  readonly name: string;
  readonly label: string;
  readonly hint?: string;
  /** A `change` is an amount that may be negative. A `tick` is answered `yes` or not at all. */
  readonly kind: "text" | "amount" | "change" | "date" | "choice" | "tick";
  readonly required?: boolean;
  /** The answer, unless another is given. */
  readonly value?: string;
  readonly choices?: readonly (readonly [value: string, text: string])[];
  /** The heading that it stands under. */
  readonly group?: string;
}

export type Answers = Readonly<Record<string, string | undefined>>;

/** What is wrong with the answers, or worth a warning. */
export interface Fault {
  readonly code: string;
  readonly text: string;
  readonly remedy?: string;
  /** The question that it is about. */
  readonly field?: string;
}

export type Cells = Readonly<Partial<Record<FieldName, string | Cents>>>;

/** One transaction. Its rule finds its TAC, since the books may have numbered that otherwise. */
export interface Step {
  readonly says: string;
  readonly rule: RuleName;
  readonly suffix?: string;
  readonly place: Place;
  /** A second grant that it changes. */
  readonly reaches?: Place;
  readonly cells: Cells;
  /** The question that its refusal is about, where no field of its own is. */
  readonly about?: string;
}

export interface Plan {
  readonly steps: readonly Step[];
  readonly faults?: readonly Fault[];
  /** What follows from it, which no balance shows. */
  readonly notes?: readonly string[];
}

export interface Form {
  readonly title: string;
  readonly about: string;
  /** Why it cannot be used as things stand. */
  readonly barred?: string | false;
  readonly questions: readonly Question[];
  /** The records whose balances are shown, beside those that its steps name. */
  readonly watched: readonly Place[];
  plan(answers: Answers): Plan;
}

/** The books, and the office of whoever fills in a form. */
export interface Desk {
  readonly books: Books;
  readonly office: Office;
}

export const fault = (code: string, field: string | undefined, text: string): Fault => ({
  code,
  field,
  text,
});

export const refusal = (field: string | undefined, text: string): Plan => ({
  steps: [],
  faults: [fault("INVALID", field, text)],
});

/** Nothing, where it is blank. A form is not planned until its amounts can be read. */
export const cents = (answer: string | undefined): Cents => readAmount(answer ?? "").value ?? 0n;

export const askAmount = (label: string, hint: string, required = true): Question => ({
  name: "amount",
  label,
  hint,
  kind: "amount",
  required,
});

export const askDate = ({ today }: Books, hint: string): Question => ({
  name: "date",
  label: "Date",
  hint,
  kind: "date",
  required: true,
  value: today,
});

export const askDocument = (label: string, hint: string, required = false): Question => ({
  name: "document",
  label,
  hint,
  kind: "text",
  required,
});

/** The questions that apply. */
export const asking = (...questions: (Question | readonly Question[] | false)[]): Question[] =>
  questions.flatMap((each) => each || []);
