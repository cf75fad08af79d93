import type { Transaction } from "../input/transaction.ts";
import type { Books, JournalRow } from "./books.ts";

// A few transactions answer to earlier ones of any age, which the balances do not tell apart:
// collections, overrides, cancellations and direct entries. They are read from the journal, so that
// stored books have them too.

export type Precedent = Pick<
  JournalRow,
  "tac" | "modifier" | "place" | "document" | "month" | "postings" | "movement" | "facts"
>;

/** The suffixes of overrides, cancellations and recaptures. */
export const PRECEDENT_SUFFIXES = /X$|^[CD]/;

/** Whether a transaction has the program and date of a contract that September's close repeats. */
export function mayRecur({ program, values }: Transaction): boolean {
  return program?.recurring === true && values.date?.endsWith("-10-01") === true;
}

export function needsPrecedents(t: Transaction): boolean {
  const { modifier, program } = t;
  const { rule } = t.tac;
  if (rule === "enter-directly" || mayRecur(t)) return true;
  if (rule.startsWith("collect")) return modifier === "R";
  return rule === "obligate" && modifier === "" && program?.consumption === "reserved";
}

export function notePrecedent({ precedents, tables, undo }: Books, row: Precedent): void {
  const { project } = row.place;
  const counts = project
    ? row.movement.collected !== undefined || PRECEDENT_SUFFIXES.test(row.modifier)
    : tables.tacs.get(row.tac)?.rule === "enter-directly";
  if (!counts) return;
  const earlier = precedents.get(project) ?? [];
  precedents.set(project, earlier);
  earlier.push(row);
  undo?.push(() => earlier.pop());
}

/** A project's, in every fund and oldest first. */
export function precedentsOf(
  { precedents }: Books,
  { program, project }: { readonly program: string; readonly project: string },
): readonly Precedent[] {
  return precedents.get(project)?.filter(({ place }) => place.program === program) ?? [];
}
