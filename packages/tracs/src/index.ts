import {
  type CommandResult,
  END_OF_CYCLE,
  type Payer,
  reportSet,
  type RoutineCommand,
  select,
  selectOne,
  selectPages,
  type System,
  type Writing,
} from "@fundline/platform";
import { CATALOGUE, isFatal } from "./catalogue.ts";
import { type Edited, editGroup } from "./input/edit.ts";
import { type Group, isTransmission, lacksLastTrailer, splitIntoChunks } from "./input/split.ts";
import { type Receipt, toOutcome } from "./reports/receipt.ts";
import { produce, type Task } from "./reports/tasks.ts";
import { voucherExport, voucherReports } from "./reports/vouchers.ts";
import { postFile } from "./store/post-file.ts";
import { sendForPayment } from "./store/send-for-payment.ts";
import { verify } from "./store/verify.ts";
import { NOW, standing } from "./store/vouchers.ts";
import { contracts, secondRows } from "./tables/contracts.ts";

export type { RecordLayout } from "./input/layout.ts";
export { RELEASES } from "./input/releases.ts";
export { type GroupValues, writeGroup } from "./input/write-records.ts";

/** The vouchers of the TRACS MAT User Guide, Chapter 6. They are paid through `payer`. */
export function tracs(payer: Payer): System<Group[], Edited[], null> {
  const reports = voucherReports(payer);

  async function runRoutine(writing: Writing, command: RoutineCommand): Promise<CommandResult> {
    if (command.step === "prepare")
      return command.omit.includes("vouchers")
        ? {}
        : { result: await sendForPayment(payer, writing, command.final) };
    const any = (await select(writing.tx, "select from tracs.version limit 1")).length > 0;
    const usual = !any
      ? []
      : command.routine === "daily"
        ? ["VOUCHERS", "VOUCHERS-PAS"]
        : command.routine === "month-end"
          ? ["VOUCHERS-PAS"]
          : [];
    return { tasks: reportSet(command, reports, usual) };
  }

  return {
    name: "tracs",
    takes: "a MAT voucher transmission",
    migrations: { owner: "tracs", folder: new URL("../migrations/", import.meta.url) },
    catalogue: CATALOGUE,
    tables: [contracts],
    editsNeedTables: false,
    exports: { vouchers: voucherExport(payer) },
    reports,
    routines: {
      daily: { steps: ["prepare", "report"], parts: ["vouchers"] },
      weekly: { steps: ["report"], parts: [] },
      "month-end": { steps: ["report"], parts: [] },
    },

    split: async (input) => (isTransmission(input) ? splitIntoChunks(input) : undefined),
    stopsShort: async (input) => isTransmission(input) && lacksLastTrailer(input),
    editor: async (_db, { processingDate }) => ({
      edit: (body) => ({ findings: body.map(editGroup), summary: null }),
      async *preview({ name }, chunks) {
        for await (const { body, findings } of chunks) {
          const outcomes = findings.map((edited, at) => {
            const { line = 0, text: opening = "" } = body[at]?.[0] ?? {};
            const status = edited.findings.some(isFatal) ? "rejected" : "posted";
            return toOutcome({
              ...edited,
              file: name,
              line,
              opening,
              status,
              vouchers: [],
              processedOn: processingDate,
              processedAt: "",
            });
          });
          yield { outcomes, notices: [] };
        }
      },
    }),
    post: (writing, file, chunks) => postFile(payer, writing, file, chunks),
    run: async (writing, command) =>
      command.type === END_OF_CYCLE.type
        ? { tasks: [{ type: "responses" }] }
        : runRoutine(writing, command as RoutineCommand),

    async vetTableChanges(db, table, changes, tables) {
      const used = await select<{ contract: string }>(
        db,
        "select distinct contract from tracs.version where contract = any($1)",
        [changes.map(({ key }) => key)],
      );
      return changes
        .filter(({ key, after }) => !after && used.some(({ contract }) => contract === key))
        .map(({ line, key }) => ({ line, problem: `${key} has vouchers, and cannot be deleted` }))
        .concat(secondRows(changes, tables[table] ?? []));
    },
    produce: (tx, task, submission) => produce(reports, tx, task as Task, submission),

    async *outcomes(tx, submissionId, only) {
      const sql = `select receipt from tracs.receipt where submission_id = $1 ${only ? "and troubled" : ""} order by line`;
      for await (const rows of selectPages<{ receipt: Receipt }>(tx, sql, [submissionId])) {
        yield {
          outcomes: rows.map(({ receipt }) => toOutcome(receipt, submissionId)),
          notices: [],
        };
      }
    },
    verify: (tx) => verify(tx, payer),
    status: (db) =>
      selectOne(
        db,
        `select count(*)::integer as vouchers,
                count(*) filter (where not exists (select from tracs.sending where version_id = v.id))::integer as "notSentToPas"
         from ${standing()} v`,
        [NOW],
      ),
  };
}
