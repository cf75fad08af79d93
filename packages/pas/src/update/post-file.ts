import type { EditedChunk, PostedFile, Writing } from "@fundline/platform";
import type { Tally } from "@fundline/shared";
import { type BatchPart, wholeBatches } from "../input/control-totals.ts";
import type { ChunkFindings } from "../input/edit.ts";
import type { ChunkBody } from "../input/split.ts";
import { newItems, takeIn } from "../rules/cycle.ts";
import { loadBatchNumbers, loadBegunBatches } from "../store/batches.ts";
import { loadFor, openBooks, writeBooks } from "../store/books.ts";
import { writeRegisterPages } from "../store/register-pages.ts";
import { readTables } from "../store/tables.ts";

/** Load, decide, write: one commit's worth of a file. */
export async function postFile(
  writing: Writing,
  file: PostedFile<BatchPart[]>,
  chunks: readonly EditedChunk<ChunkBody, ChunkFindings>[],
): Promise<Tally> {
  const { tx, submission, settings } = writing;
  const books = await openBooks(writing, await readTables(tx));
  const items = chunks.flatMap(({ body, findings }) =>
    newItems(body, findings, books.tables, books.today),
  );
  const batches = wholeBatches(file.summaries);
  const ordinals = [...new Set(items.map((item) => item.ordinal))];

  await loadBegunBatches(tx, books, submission.id, ordinals);
  await loadBatchNumbers(
    tx,
    books,
    ordinals.map((ordinal) => batches.get(ordinal)?.number ?? ""),
  );
  if (!file.duplicateOf) await loadFor(tx, books, items);

  const arrival = {
    submissionId: submission.id,
    file: file.name,
    turn: submission.turn,
    senderOffice: submission.office ?? null,
    requireControlTotals: settings.requireControlTotals,
    duplicateOf: file.duplicateOf,
  };
  const verdicts = takeIn(books, arrival, batches, items);

  await writeBooks(writing, books);
  return writeRegisterPages(writing, verdicts, books.tables);
}
