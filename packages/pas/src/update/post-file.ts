import type { EditedChunk, PostedFile, Writing } from "@fundline/platform";
import { addTallies, emptyTally, type Tally } from "@fundline/shared";
import { type BatchPart, wholeBatches } from "../input/control-totals.ts";
import type { ChunkFindings } from "../input/edit.ts";
import type { ChunkBody } from "../input/split.ts";
import { isRequest } from "../payments/store/payer.ts";
import { type FilledPage, startPage } from "../reports/register-page.ts";
import { type Books, booksAfter, type JournalRow } from "../rules/books.ts";
import { newItems, takeIn, type Verdict } from "../rules/cycle.ts";
import { loadBatchNumbers, loadBegunBatches } from "../store/batches.ts";
import { loadFor, openBooks, writeBalances, writeSubsidiaryFiles } from "../store/books.ts";
import { ROWS_A_BLOCK, writeJournal } from "../store/journal.ts";
import { packPage, writeRegisterPage } from "../store/register-pages.ts";
import { readTables } from "../store/tables.ts";

type Chunk = EditedChunk<ChunkBody, ChunkFindings>;

/** Bounds the writer's memory where every line names another project. */
const MOST_RECORDS_HELD = 100_000;

/**
 * Load, decide, write, for each chunk of one commit. Balances stay in memory from chunk to chunk,
 * so a project that many chunks touch is read and written once.
 */
export async function postFile(
  writing: Writing,
  file: PostedFile<BatchPart[]>,
  chunks: Iterable<Chunk> | AsyncIterable<Chunk>,
): Promise<Tally> {
  const { tx, submission, settings } = writing;
  const tables = await readTables(tx);
  const batches = wholeBatches(file.summaries);
  const arrival = {
    submissionId: submission.id,
    file: file.name,
    turn: submission.turn,
    senderOffice: submission.office ?? null,
    requireControlTotals: settings.requireControlTotals,
    requested: await isRequest(tx, submission),
    duplicateOf: file.duplicateOf,
  };

  let books = await openBooks(writing, tables);
  let tally = emptyTally();
  let filled: FilledPage | undefined;
  for await (const { body, findings } of chunks) {
    if (books.records.size > MOST_RECORDS_HELD) {
      await writeBalances(writing, books);
      books = await openBooks(writing, tables);
    }
    const items = newItems(body, findings, tables, books.today);
    // Postgres looks up this chunk's documents while the last chunk's page is packed.
    const [, packed] = await Promise.all([
      file.duplicateOf ? undefined : loadFor(tx, books, items),
      filled && packPage(filled),
    ]);
    if (packed) await writeRegisterPage(writing, packed);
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
    await writeSubsidiaryFiles(writing, books);
    filled = page.end();
    tally = addTallies(tally, filled.tally);
    books = booksAfter(books);
  }
  if (filled) await writeRegisterPage(writing, await packPage(filled));
  await writeBalances(writing, books);
  return tally;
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
