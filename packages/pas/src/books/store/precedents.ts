import { type Queryable, select } from "@fundline/platform";
import type { Cents } from "@fundline/shared";
import { CHAIN } from "../rules/balances.ts";
import type { Books, Precedent } from "../rules/contract.ts";
import { notePrecedent, PRECEDENT_SUFFIXES } from "../rules/precedents.ts";
import type { Facts, Place } from "../rules/records.ts";
import { readOtherBalances, readPostings } from "./journal-line.ts";

type Row = Place &
  Pick<Precedent, "tac" | "modifier" | "document" | "month"> &
  Record<(typeof CHAIN)[number], Cents | null> & {
    readonly postings: string;
    readonly facts: Facts | null;
    readonly other: Record<string, string> | null;
  };

/** For these projects. All that `books` has entered must be written. */
export async function loadPrecedents(
  db: Queryable,
  books: Books,
  projects: readonly string[],
): Promise<void> {
  if (projects.length === 0) return;

  const direct = [...books.tables.tacs.values()].filter(({ rule }) => rule === "enter-directly");
  const rows = await select<Row>(
    db,
    `select j.* from json_array_elements_text($1) wanted, lateral (
       select seq, tac, modifier, fund, allotment, program, region, area, project, document, month,
              postings, ${CHAIN.join(", ")}, other, facts
       from pas.journal where project = wanted
         and (modifier ~ $2 or other->>'collected' is not null or tac = any($3)) offset 0) j
     order by seq`,
    [JSON.stringify(projects), PRECEDENT_SUFFIXES.source, direct.map(({ code }) => code)],
  );
  for (const project of projects) books.precedents.delete(project);
  for (const row of rows) {
    const movement = readOtherBalances(row.other);
    for (const name of CHAIN) if (row[name] !== null) movement[name] = row[name];
    const [postings, facts] = [readPostings(row.postings), row.facts ?? undefined];
    notePrecedent(books, { ...row, place: row, movement, postings, facts });
  }
}
