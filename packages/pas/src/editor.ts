import type { Editor, Queryable, Sender } from "@fundline/platform";
import { monthOf } from "@fundline/shared";
import { emptyBooks } from "./books/rules/books.ts";
import { readTables } from "./books/store/tables.ts";
import type { Code } from "./cards/findings.ts";
import { type BatchPart, wholeBatches } from "./input/control-totals.ts";
import { type ChunkFindings, editChunk } from "./input/edit.ts";
import type { ChunkBody } from "./input/split.ts";
import { isFinancial } from "./input/transaction.ts";
import { toOutcomes } from "./recycle/reports/outcomes.ts";
import { openBatch } from "./recycle/rules/batches.ts";
import { toPage } from "./recycle/rules/outcomes.ts";
import { type Verdict, verdict } from "./recycle/rules/verdict.ts";
import { defaultTables, RULEBOOK } from "./subjects.ts";
import { batchOf, editsIn, newItems, turnAway } from "./writer/rules/cycle.ts";

/** The codes that an empty programs or areas table would give to every line. */
const NEED_TABLES: ReadonlySet<Code> = new Set(["023", "114", "118", "119"]);

export async function editor(
  db: Queryable | undefined,
  { processingDate, office }: Sender,
): Promise<Editor<ChunkBody, ChunkFindings, BatchPart[]>> {
  const tables = db ? await readTables(db, RULEBOOK) : defaultTables();
  return {
    edit: (body) => editChunk(body, tables, processingDate, office),

    async *preview(file, chunks, { requireControlTotals }) {
      const books = emptyBooks(RULEBOOK, {
        tables,
        today: processingDate,
        openMonth: monthOf(processingDate),
        cycleId: null,
      });
      const batches = wholeBatches(file.summaries);
      const arrival = {
        submissionId: 0,
        file: file.name,
        turn: 0,
        senderOffice: office ?? null,
        requireControlTotals,
      };
      for await (const { body, findings } of chunks) {
        const verdicts = newItems(body, findings, tables, processingDate, arrival).flatMap(
          (item): Verdict[] => {
            const whole = batches.get(item.ordinal);
            if (!whole) return [];
            const batch = openBatch(books, arrival, batchOf(item, whole));
            const turnedAway = turnAway(books, arrival, batch, [item]);
            if (turnedAway || !item.transaction) return turnedAway ?? [];
            const found = editsIn(batch, item).filter(
              ({ code, detail }) => db || !NEED_TABLES.has(code) || !detail?.endsWith("table"),
            );
            const refused = isFinancial(item.transaction.tac) ? "recycled" : "rejected";
            return [verdict(item, batch, found.some(tables.isFatal) ? refused : "posted", found)];
          },
        );
        yield toOutcomes(toPage(verdicts, tables).page, tables);
      }
    },
  };
}
