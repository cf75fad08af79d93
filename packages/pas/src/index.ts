import {
  type Connection,
  END_OF_CYCLE,
  type RoutineCommand,
  type System,
} from "@fundline/platform";
import type { Day, Report } from "@fundline/shared";
import { lastCommit } from "./books/store/journal.ts";
import { statusOfBooks } from "./books/store/status.ts";
import { vetTableChanges } from "./books/store/table-guards.ts";
import { readTables } from "./books/store/tables.ts";
import { verify } from "./books/store/verify.ts";
import { editor } from "./editor.ts";
import { exposures } from "./exposures.ts";
import { type BatchPart, lastBatchIsShort } from "./input/control-totals.ts";
import type { ChunkFindings } from "./input/edit.ts";
import { type ChunkBody, enteredLines, splitIntoChunks } from "./input/split.ts";
import { REPORT_DEFINITIONS } from "./outbox/catalogue.ts";
import { EXPORTS, TEXT_EXPORTS } from "./outbox/exports.ts";
import { paymentFiles, produce } from "./outbox/tasks.ts";
import { paidFrom } from "./payments/store/changed-files.ts";
import { waitingOnChanges } from "./payments/store/due.ts";
import { payerUnder } from "./payments/store/payer.ts";
import { toOutcomes, toScreenfuls } from "./recycle/reports/outcomes.ts";
import { pageHolding, readRegisterPages } from "./recycle/store/outcomes.ts";
import { waitingReport } from "./registers/reports/registers.ts";
import { RULEBOOK, standardRuleOf, TABLES } from "./subjects.ts";
import { type AgencyCommand, changeAgency } from "./writer/agency.ts";
import { APPROVALS, GUARDED } from "./writer/approvals.ts";
import { type CorrectCommand, correctRecycleFile } from "./writer/correct.ts";
import { endCycle } from "./writer/end-cycle.ts";
import { type OpenCommand, openWithBalances } from "./writer/open.ts";
import { postFile } from "./writer/post-file.ts";
import { ROUTINES, runRoutine } from "./writer/routines.ts";

export { FIELDS, isFieldName } from "./cards/fields.ts";
export { openOtherFile, type OtherFile } from "./data-act/reports/other-files.ts";
export {
  type Breach,
  checkFiles as checkDataAct,
  describeResults,
  type RuleResult,
} from "./data-act/rules/check.ts";
export { dataActStandard } from "./outbox/data-act-standard.ts";
export { OPENING_TEMPLATES } from "./opening/rules/sheets.ts";
export { readTransactions } from "./read-transactions.ts";
export type { Correction } from "./recycle/rules/amendment.ts";
export { HEADER_LINE } from "./recycle/rules/recycle-file.ts";
export { pasReference } from "./reference.ts";
export { type Card, writeBatch } from "./write-cards.ts";
export type { AgencyResult } from "./writer/agency.ts";

export { openCommand, type OpenResult } from "./writer/open.ts";

export type { AgencyCommand, CorrectCommand, OpenCommand };

export const payer = payerUnder(RULEBOOK);

/** The recycle file as it stands now, or one batch of it, with the payments that are held. */
export async function recycleReport(tx: Connection, asOf: Day, batch?: string): Promise<Report> {
  return waitingReport(tx, await readTables(tx, RULEBOOK), asOf, batch);
}

const { subjects } = RULEBOOK;

/** The Program Accounting System of HUD Handbook 1970.33 REV-2. */
export const pas: System<ChunkBody, ChunkFindings, BatchPart[]> = {
  name: "pas",
  takes: "PAS cards, or a spreadsheet with a tac column",
  migrations: { owner: "pas", folder: new URL("../migrations/", import.meta.url) },
  catalogue: RULEBOOK.messages,
  tables: TABLES,
  holdsToOffice: true,
  exports: EXPORTS,
  textExports: TEXT_EXPORTS,
  reports: REPORT_DEFINITIONS,
  routines: ROUTINES,

  async split(input) {
    const lines = await enteredLines(input);
    return lines && splitIntoChunks(lines, standardRuleOf);
  },
  async stopsShort(input) {
    const lines = await enteredLines(input);
    return lines !== undefined && lastBatchIsShort(lines);
  },
  exposures,
  editor,
  post: (writing, file, chunks) => postFile({ ...writing, rulebook: RULEBOOK }, file, chunks),
  async run(turn, command) {
    const writing = { ...turn, rulebook: RULEBOOK };
    if (command.type === END_OF_CYCLE.type) return endCycle(writing);
    if (command.type === "correct") return correctRecycleFile(writing, command as CorrectCommand);
    if (command.type === "init" || command.type === "change-agency")
      return changeAgency(writing, command as AgencyCommand);
    if (command.type === "open") return openWithBalances(writing, command as OpenCommand);
    if (command.type === "routine") return runRoutine(writing, command as RoutineCommand);
    throw new Error(`PAS has no command ${command.type}`);
  },
  approvals: APPROVALS,
  guarded: GUARDED,
  booksDate: async (db) => (await lastCommit(db))?.booked_on,
  vetTableChanges: (db, table, changes, rows) =>
    vetTableChanges(db, table, changes, rows, RULEBOOK),
  produce,
  paymentFiles,
  paidFrom,
  waitingOnChanges,

  async *outcomes(tx, submissionId, only, fromLine) {
    const tables = await readTables(tx, RULEBOOK);
    const first = fromLine ? await pageHolding(tx, submissionId, fromLine) : 0;
    const condition = `submission_id = $1 and id >= $2 ${only ? "and troubled" : ""}`;
    for await (const page of readRegisterPages(tx, condition, [submissionId, first]))
      yield* fromLine === undefined
        ? [toOutcomes(page, tables, only)]
        : toScreenfuls(page, tables, only, fromLine);
  },
  async *verify(tx, progress, beside) {
    const tables = await readTables(tx, RULEBOOK);
    yield* verify(
      tx,
      subjects.flatMap(({ audit }) => audit?.(tables) ?? []).toReversed(),
      progress,
      beside,
    );
  },
  async status(db) {
    const figures = await statusOfBooks(db);
    for (const { status } of subjects) Object.assign(figures, await status?.(db));
    return figures;
  },
};
export * as inquiries from "./inquiries/index.ts";
