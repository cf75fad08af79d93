import type { Editor, Queryable, Sender } from "@fundline/platform";
import { defaultRows, monthOf } from "@fundline/shared";
import { type Code, isFatal } from "./catalogue/index.ts";
import { type BatchPart, wholeBatches } from "./input/control-totals.ts";
import { type ChunkFindings, editChunk } from "./input/edit.ts";
import type { ChunkBody } from "./input/split.ts";
import { isFinancial } from "./input/transaction.ts";
import { toOutcomes, toPage } from "./reports/register-page.ts";
import { openBatch } from "./rules/batches.ts";
import { emptyBooks } from "./rules/books.ts";
import { editsIn, newItems, turnAway, type Verdict, verdict } from "./rules/cycle.ts";
import { readTables } from "./store/tables.ts";
import { indexTables, TABLES } from "./tables/tables.ts";

/** The codes that an empty programs or areas table would give to every line. */
const NEED_TABLES: ReadonlySet<Code> = new Set(["023", "114", "118", "119"]);

export async function editor(
  db: Queryable | undefined,
  { processingDate, office }: Sender,
): Promise<Editor<ChunkBody, ChunkFindings, BatchPart[]>> {
  const tables = db ? await readTables(db) : indexTables(defaultRows(TABLES));
  return {
    edit: (body) => editChunk(body, tables, processingDate, office),

    async *preview(file, chunks, { requireControlTotals }) {
      const books = emptyBooks(tables, processingDate, monthOf(processingDate), null);
      const batches = wholeBatches(file.summaries);
      const arrival = {
        submissionId: 0,
        file: file.name,
        turn: 0,
        senderOffice: office ?? null,
        requireControlTotals,
      };
      for await (const { body, findings } of chunks) {
        const verdicts = newItems(body, findings, tables, processingDate).flatMap(
          (item): Verdict[] => {
            const whole = batches.get(item.ordinal);
            if (!whole) return [];
            const batch = openBatch(books, arrival, whole);
            const turnedAway = turnAway(books, arrival, batch, [item]);
            if (turnedAway || !item.transaction) return turnedAway ?? [];
            const found = editsIn(batch, item).filter(
              ({ code, detail }) => db || !NEED_TABLES.has(code) || !detail?.endsWith("table"),
            );
            const refused = isFinancial(item.transaction.tac) ? "recycled" : "rejected";
            return [verdict(item, batch, found.some(isFatal) ? refused : "posted", found)];
          },
        );
        yield toOutcomes(toPage(verdicts, tables).page, tables);
      }
    },
  };
}
