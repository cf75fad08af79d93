import { END_OF_CYCLE, type RoutineCommand, type System } from "@fundline/platform";
import { CATALOGUE } from "./messages.ts";
import { editor } from "./editor.ts";
import { type ChunkBody, hasOthersCases, SHEET, splitIntoChunks } from "./input/split.ts";
import { TRACES } from "./input/traces.ts";
import { caseExport } from "./reports/query.ts";
import { produce, REPORTS, type Task } from "./reports/tasks.ts";
import { outcomes } from "./store/runs.ts";
import { type StagedLine, stageFile } from "./store/staged.ts";
import { status } from "./store/status.ts";
import { vetTableChanges } from "./store/table-guards.ts";
import { verify } from "./store/verify.ts";
import { closingCodes } from "./tables/closing-codes.ts";
import { endCycle, ROUTINES, runRoutine } from "./writer/routines.ts";

export {
  type Field,
  type FieldName,
  fieldNamed,
  FIELD_NAMES,
  type Fields,
  wordsIn,
} from "./input/fields.ts";
export { REGIONS } from "./input/file-number.ts";
export { AGENCY_REPORTS, AUTHORITIES, type Form, FORMS, readForm } from "./input/forms.ts";
export { TEMPLATE as CASE_TEMPLATE } from "./input/split.ts";
export {
  type CaseHistory,
  type CaseSearch,
  type CaseVersion,
  type CaseView,
  findCase,
  listCases,
} from "./inquiries/cases.ts";
export { nextFileNumber, previewDraft } from "./inquiries/drafts.ts";
export type { Draft } from "./rules/draft.ts";
export { loadClosingCodes } from "./store/master.ts";
export { type WaitingFile, waitingFiles } from "./store/staged.ts";

/** The Complaint and Compliance Review System of HUD Handbook 8000.2, Chapter 2. */
export const ccrs: System<ChunkBody, StagedLine[], null> = {
  name: "ccrs",
  takes: "a spreadsheet of cases with form, action and file_number columns",
  migrations: { owner: "ccrs", folder: new URL("../migrations/", import.meta.url) },
  catalogue: CATALOGUE,
  tables: [closingCodes],
  holdsToOffice: true,
  traces: TRACES,
  waitingPlace: "the input for the weekly run",
  confidential: true,
  exports: { cases: caseExport },
  reports: REPORTS,
  routines: ROUTINES,

  async split(input) {
    const sheet = await input.sheet(SHEET);
    return sheet && splitIntoChunks(sheet);
  },
  stopsShort: async () => false,
  exposures: async (body, office) => (hasOthersCases(body, office) ? ["other-office"] : []),
  editor,
  post: stageFile,
  async run(writing, command) {
    if (command.type === END_OF_CYCLE.type) return endCycle(writing);
    if (command.type === "routine") return runRoutine(writing, command as RoutineCommand);
    throw new Error(`CCRS has no command ${command.type}`);
  },
  vetTableChanges,
  produce: (tx, task, submission) => produce(tx, task as Task, submission),

  outcomes,
  verify,
  status,
};
