import { END_OF_CYCLE, type RoutineCommand, type System } from "@fundline/platform";
import { CATALOGUE } from "./catalogue/index.ts";
import { editor } from "./editor.ts";
import { type BatchPart, lastBatchIsShort } from "./input/control-totals.ts";
import type { ChunkFindings } from "./input/edit.ts";
import { type ChunkBody, enteredLines, splitIntoChunks } from "./input/split.ts";
import { EXPORTS } from "./reports/exports.ts";
import { toOutcomes } from "./reports/register-page.ts";
import { REPORT_DEFINITIONS } from "./reports/catalogue.ts";
import { produce } from "./reports/tasks.ts";
import { pageHolding, readRegisterPages } from "./store/register-pages.ts";
import { status } from "./store/status.ts";
import { vetTableChanges } from "./store/table-guards.ts";
import { readTables } from "./store/tables.ts";
import { verify } from "./store/verify.ts";
import { TABLES } from "./tables/tables.ts";
import { type CorrectCommand, correctRecycleFile } from "./update/correct.ts";
import { endCycle } from "./update/end-cycle.ts";
import { postFile } from "./update/post-file.ts";
import { ROUTINES, runRoutine } from "./update/routines.ts";

export { FIELDS, isFieldName } from "./input/fields.ts";
export { readTransactions } from "./input/read-transactions.ts";
export { type Card, writeBatch } from "./input/write-cards.ts";
export { pasReference } from "./reference.ts";
export { payer } from "./payments/store/payer.ts";
export { recycleReport } from "./reports/registers.ts";
export type { Correction } from "./rules/corrections.ts";
export { HEADER_LINE } from "./rules/recycle-file.ts";
export type { CorrectCommand };

/** The Program Accounting System of HUD Handbook 1970.33 REV-2. */
export const pas: System<ChunkBody, ChunkFindings, BatchPart[]> = {
  name: "pas",
  takes: "PAS cards, or a spreadsheet with batch and tac columns",
  migrations: { owner: "pas", folder: new URL("../migrations/", import.meta.url) },
  catalogue: CATALOGUE,
  tables: TABLES,
  holdsToOffice: true,
  exports: EXPORTS,
  reports: REPORT_DEFINITIONS,
  routines: ROUTINES,

  async split(input) {
    const lines = await enteredLines(input);
    return lines && splitIntoChunks(lines);
  },
  async stopsShort(input) {
    const lines = await enteredLines(input);
    return lines !== undefined && lastBatchIsShort(lines);
  },
  editor,
  post: postFile,
  async run(writing, command) {
    if (command.type === END_OF_CYCLE.type) return endCycle(writing);
    if (command.type === "correct") return correctRecycleFile(writing, command as CorrectCommand);
    if (command.type === "routine") return runRoutine(writing, command as RoutineCommand);
    throw new Error(`PAS has no command ${command.type}`);
  },
  vetTableChanges,
  produce,

  async *outcomes(tx, submissionId, only, fromLine) {
    const tables = await readTables(tx);
    const first = fromLine ? await pageHolding(tx, submissionId, fromLine) : 0;
    const condition = `submission_id = $1 and id >= $2 ${only ? "and troubled" : ""}`;
    for await (const page of readRegisterPages(tx, condition, [submissionId, first]))
      yield toOutcomes(page, tables, only, fromLine !== undefined);
  },
  verify,
  status,
};
export * as desk from "./desk/index.ts";
