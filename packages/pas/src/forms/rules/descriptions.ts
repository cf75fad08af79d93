import type { Facts } from "../../books/rules/records.ts";
import type { Description, Program } from "../../tables/programs.ts";
import type { Tables } from "../../tables/tables.ts";
import type { Answers, Cells, Question } from "./form.ts";

export function askDescription(name: Description, { categories }: Tables): Question {
  const text = (label: string, hint: string): Question => ({ name, label, hint, kind: "text" });
  if (name === "project_name") return text("Name of the grant", "What it is for, in a few words.");
  if (name === "federal") return text("Federal/metro code", "1 or 2, as the program uses them.");
  if (name === "category_b") return text("Category B", "One letter or digit, within category A.");
  const question = text("Category A", "The program's own class of grants.");
  const choices = [...categories].map(
    ([code, row]) => [code, `${code} ${row.name ?? ""}`] as const,
  );
  return choices.length > 0 ? { ...question, kind: "choice", choices } : question;
}

/** What its program wants of a grant before anything is reserved, and it does not have yet. */
export function askRequired({ requires }: Program, facts: Facts, tables: Tables): Question[] {
  return requires
    .filter((name) => facts[name] === undefined)
    .map((name) => ({ ...askDescription(name, tables), required: true }));
}

/** The answers to questions that are named as fields are. */
export const cellsOf = (questions: readonly Question[], answers: Answers): Cells =>
  Object.fromEntries(questions.map(({ name }) => [name, answers[name]]));
