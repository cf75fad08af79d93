import type { Books, Precedent } from "./contract.ts";

// A few transactions answer to earlier ones of any age, which the balances do not tell apart:
// collections, overrides, cancellations and direct entries. They are read from the journal, so that
// stored books have them too.

/** The suffixes of overrides, cancellations and recaptures. */
export const PRECEDENT_SUFFIXES = /X$|^[CD]/;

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
