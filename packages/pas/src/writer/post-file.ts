import { setImmediate } from "node:timers/promises";
import { earlierTakings, type EditedChunk, meanwhile, type PostedFile } from "@fundline/platform";
import { addTallies, emptyTally, type Tally } from "@fundline/shared";
import type { Books, JournalRow } from "../books/rules/contract.ts";
import {
  carryOn,
  loadFor,
  openBooks,
  type Update,
  writeBalances,
  writeSubsidiaryFiles,
} from "../books/store/books.ts";
import { ROWS_A_BLOCK, writeJournal } from "../books/store/journal.ts";
import { readTables } from "../books/store/tables.ts";
import type { Generated } from "../closes/store/recurring.ts";
import { type BatchPart, wholeBatches } from "../input/control-totals.ts";
import { type ChunkFindings, editChunk } from "../input/edit.ts";
import type { ChunkBody } from "../input/split.ts";
import type { Sent } from "../input/unnumbered.ts";
import { isRequest } from "../payments/store/payer.ts";
import { type FilledPage, startPage } from "../recycle/rules/outcomes.ts";
import type { NewItem, Verdict } from "../recycle/rules/verdict.ts";
import { loadBatchNumbers, loadBegunBatches } from "../recycle/store/batches.ts";
import { packPage, writeRegisterPage } from "../recycle/store/outcomes.ts";
import { RULEBOOK } from "../subjects.ts";
import type { Tables } from "../tables/tables.ts";
import { newItems, takeIn } from "./rules/cycle.ts";

type Chunk = EditedChunk<ChunkBody, ChunkFindings>;

/** The books as a file's last commit left them. */
const leftBy = new WeakMap<PostedFile<unknown>, Books>();

/**
 * Load, decide, write, for each chunk of one commit. Balances stay in memory, so a project that many
 * chunks touch is read once for the file, and written once for each commit.
 */
export async function postFile(
  writing: Update,
  file: PostedFile<BatchPart[]>,
  chunks: Iterable<Chunk> | AsyncIterable<Chunk>,
): Promise<Tally> {
  const { tx, submission, settings } = writing;
  const tables = await readTables(tx, RULEBOOK);
  const batches = wholeBatches(file.summaries);
  const arrival = {
    submissionId: submission.id,
    file: file.name,
    turn: submission.turn,
    senderOffice: submission.office ?? null,
    requireControlTotals: settings.requireControlTotals,
    requested: await isRequest(tx, submission),
    continues: await earlierTakings(tx, submission.fileId),
    history: submission.history,
    duplicateOf: file.duplicateOf,
  };

  let books = leftBy.get(file) ?? (await openBooks(writing, tables));
  let tally = emptyTally();
  let decided: FilledPage | undefined;
  async function writeTheRest(): Promise<void> {
    if (!decided) return;
    const packed = await meanwhile(packPage(decided), writeSubsidiaryFiles(writing, books));
    await writeRegisterPage(writing, packed);
    tally = addTallies(tally, decided.tally);
    books = await carryOn(writing, books);
  }
  for await (const chunk of chunks) {
    const items = await meanwhile(readItems(chunk, books, arrival), writeTheRest());
    if (!file.duplicateOf) await loadFor(tx, RULEBOOK, books, items);
    const ordinals = [...new Set(items.map((item) => item.ordinal))];
    await loadBegunBatches(tx, books, submission.id, ordinals);
    await loadBatchNumbers(
      tx,
      books,
      ordinals.map((ordinal) => batches.get(ordinal)?.number ?? ""),
    );

    const verdicts = takeIn(books, arrival, batches, items);

    const page = startPage(tables);
    await writeJournal(writing, books, rowsAsDecided(books, verdicts, page.add));
    decided = page.end();
  }
  await writeTheRest();
  await writeBalances(writing, books);
  books.changes.records.clear();
  leftBy.set(file, books);
  return tally;
}

/** A few at a time, so that the writer can send Postgres its next statement in between. */
async function readItems(
  { body, findings }: Chunk,
  { tables, today }: Books,
  sent: Sent,
): Promise<NewItem[]> {
  const items: NewItem[] = [];
  while (items.length < body.length) {
    await setImmediate();
    const lines = body.slice(items.length, items.length + ROWS_A_BLOCK);
    items.push(...newItems(lines, findings, tables, today, sent));
  }
  return items;
}

/** Hands over the journal's rows a block at a time, so that Postgres works while the next are decided. */
function* rowsAsDecided(
  { changes: { journal } }: Books,
  verdicts: Iterable<Verdict>,
  list: (verdict: Verdict) => void,
): Iterable<JournalRow[]> {
  for (const verdict of verdicts) {
    list(verdict);
    if (journal.length >= ROWS_A_BLOCK) yield journal.splice(0);
  }
  yield journal.splice(0);
}

/** Takes in a batch that the system made, which needs no control totals. */
export async function postGenerated(
  writing: Update,
  tables: Tables,
  { name, body }: Generated,
): Promise<void> {
  const { findings, summary } = editChunk(body, tables, writing.submission.processingDate);
  const settings = { ...writing.settings, requireControlTotals: false };
  await postFile({ ...writing, settings }, { name, summaries: [summary] }, [{ body, findings }]);
}
