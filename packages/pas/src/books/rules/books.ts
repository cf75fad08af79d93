import { addMonths, type Day, orderedBy } from "@fundline/shared";
import { takesNoAmount } from "../../input/transaction.ts";
import type { Tac } from "../../tables/tacs.ts";
import type { Books, JournalRow, Posted, Rulebook } from "./contract.ts";
import { projectDocument, unpadded } from "./document-key.ts";
import { notePrecedent } from "./precedents.ts";
import { type ControlRecord, lineage, move } from "./records.ts";
import { occupy } from "./vacancies.ts";

type Opening = Pick<Books, "tables" | "today" | "openMonth" | "cycleId" | "turn"> & {
  lastSeq?: number;
};

export function emptyBooks(
  rulebook: Rulebook,
  { tables, today, openMonth, cycleId, turn, lastSeq = 0 }: Opening,
  earlier?: Books,
): Books {
  const parts = rulebook.subjects.map(({ open }) => open?.(earlier));
  const changes = { journal: [], records: earlier?.changes.records ?? new Set() };
  const fetched = earlier?.fetched ?? {
    funds: new Set(),
    projects: new Set(),
    documents: new Set(),
    since: new Map(),
    vacancies: new Map(),
    precedents: new Set(),
  };
  const core = {
    rulebook,
    tables,
    today,
    openMonth,
    cycleId,
    turn,
    lastSeq,
    records: earlier?.records ?? new Map(),
    history: earlier?.history ?? new Map(),
    precedents: earlier?.precedents ?? new Map(),
    fetched,
    changes: Object.assign(changes, ...parts.map((part) => part?.changes)),
  };
  return Object.assign({}, ...parts, core);
}

/** A list this long would be dear to fetch again for each chunk that adds to it. */
const CROWDED = 8;

/** Bounds the memory of what stays loaded from chunk to chunk. */
export const MOST_HELD = 100_000;

/** Whether lists should stay loaded: they fit, and a fair share of them is in those that are crowded. */
export function isWorthKeeping(lists: Iterable<readonly unknown[]>, crowded = CROWDED): boolean {
  let [all, inCrowds] = [0, 0];
  for (const { length } of lists) {
    all += length;
    if (length >= crowded) inCrowds += length;
  }
  return all <= MOST_HELD && inCrowds * 4 > all;
}

/**
 * The books once all but their balances is written. Those stay loaded, with what a subject keeps and
 * what many transactions share.
 */
export function booksAfter(books: Books): Books {
  const { history, precedents, fetched } = books;
  // What has waited is compared with all that its project has posted since, on whatever document.
  if (!isWorthKeeping(history.values(), fetched.since.size > 0 ? 1 : CROWDED)) {
    history.clear();
    fetched.documents.clear();
    fetched.since.clear();
  }
  for (const [project, { length }] of precedents) {
    if (length >= CROWDED && fetched.precedents.has(project)) continue;
    precedents.delete(project);
    fetched.precedents.delete(project);
  }
  return emptyBooks(books.rulebook, books, books);
}

/** In the place of a document: the key to a project's CB, CF, DB and DF entries. */
export const CANCELLATIONS = "*";

function historyKeys({ place, document, modifier }: Omit<Posted, "seq">): string[] {
  const keys = document === "" ? [] : [projectDocument(place.project, document)];
  return takesNoAmount(modifier) ? [...keys, projectDocument(place.project, CANCELLATIONS)] : keys;
}

export const bySeq = orderedBy(({ seq }: Posted) => seq);

export function remember({ history }: Books, posted: Posted): void {
  for (const key of historyKeys(posted)) {
    const earlier = history.get(key);
    if (earlier) bySeq.insert(earlier, posted);
    else history.set(key, [posted]);
  }
}

/** The one way in which a balance changes. */
export function enter(books: Books, record: ControlRecord, row: JournalRow): Posted {
  const { changes } = books;
  books.undo?.push(undoer(books, record, row));
  move(books.records, record, row.movement, row.facts);
  for (let at: ControlRecord | undefined = record; at && !changes.records.has(at); at = at.parent)
    changes.records.add(at);
  changes.journal.push(row);
  occupy(books.fetched.vacancies, row.place.project, unpadded(row.document));
  notePrecedent(books, row);
  const posted = postedOf(row, ++books.lastSeq);
  remember(books, posted);
  return posted;
}

/** A copy, so that the history does not keep each row's entries and postings from the collector. */
function postedOf(row: JournalRow, seq: number): Posted {
  return {
    seq,
    submissionId: row.submissionId,
    line: row.line,
    batch: row.batch,
    tac: row.tac,
    modifier: row.modifier,
    place: row.place,
    document: row.document,
    schedule: row.schedule,
    amount: row.amount,
    effectiveOn: row.effectiveOn,
    processedOn: row.processedOn,
    details: row.details,
  };
}

function undoer(books: Books, record: ControlRecord, row: JournalRow): () => void {
  const { records, history, changes } = books;
  const before = lineage(record).map((at) => ({
    at,
    state: { ...at, balances: { ...at.balances } },
    listed: records.get(at.key),
    changed: changes.records.has(at),
  }));
  return () => {
    for (const { at, state, listed, changed } of before) {
      Object.assign(at, state);
      if (listed) records.set(at.key, listed);
      else records.delete(at.key);
      if (!changed) changes.records.delete(at);
    }
    changes.journal.pop();
    books.lastSeq--;
    for (const key of historyKeys(row)) history.get(key)?.pop();
  };
}

/** Runs `work` on the books, and takes back whatever it entered unless `stands` says otherwise. */
export function trial<T>(books: Books, work: () => T, stands: (result: T) => boolean): T {
  const outer = books.undo;
  const undo: (() => void)[] = (books.undo = []);
  const result = work();
  books.undo = outer;
  if (stands(result)) outer?.push(...undo);
  else for (const step of undo.toReversed()) step();
  return result;
}

/** A TAC whose postings a rule relies on. It cannot be deleted, but one that yields may be a user's own. */
export function standardTac({ tables }: Books, code: string): Tac {
  const tac = tables.yielded.get(code) ?? tables.tacs.get(code);
  if (!tac) throw new Error(`the TAC table has lost ${code}`);
  return tac;
}

/** How far back a payment is compared with others, by the name of message 290. */
export function windowStart(day: Day): Day {
  return addMonths(day, -18);
}
