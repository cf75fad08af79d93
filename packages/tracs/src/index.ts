import { END_OF_CYCLE, type Payer, type RoutineCommand, type System } from "@fundline/platform";
import { CATALOGUE } from "./messages.ts";
import { editor } from "./editor.ts";
import type { Edited } from "./input/edit.ts";
import {
  type Group,
  hasOtherRecords,
  isTransmission,
  lacksLastTrailer,
  splitIntoChunks,
} from "./input/split.ts";
import { produce, type Task } from "./reports/tasks.ts";
import { voucherExport, voucherReports } from "./reports/vouchers.ts";
import { paidFrom } from "./store/paid-from.ts";
import { outcomes } from "./store/receipts.ts";
import { status } from "./store/status.ts";
import { vetTableChanges } from "./store/table-guards.ts";
import { verify } from "./store/verify.ts";
import { contracts } from "./tables/contracts.ts";
import { postFile } from "./writer/post-file.ts";
import { ROUTINES, runRoutine } from "./writer/routines.ts";

export type { RecordLayout } from "./input/layout.ts";
export { RELEASES } from "./input/releases.ts";
export { type GroupValues, writeGroup } from "./input/write-records.ts";

// The decisions, for whoever drives them on a voucher file in memory.
export { isFatal } from "./messages.ts";
export { editGroup } from "./input/edit.ts";
export { editTransmission } from "./input/transmission-edit.ts";
export { planPayments, statusOf } from "./rules/payment.ts";
export type { FiledVersion, VoucherFile } from "./rules/voucher-file.ts";
export { updateVouchers } from "./rules/vouchers.ts";
export { contractHistory } from "./tables/contract-history.ts";

/** The vouchers of the TRACS MAT User Guide, Chapter 6. They are paid through `payer`. */
export function tracs(payer: Payer): System<Group[], Edited[], null> {
  const reports = voucherReports(payer);
  return {
    name: "tracs",
    takes: "a MAT voucher transmission",
    migrations: { owner: "tracs", folder: new URL("../migrations/", import.meta.url) },
    catalogue: CATALOGUE,
    tables: [contracts],
    editsNeedTables: false,
    exports: { vouchers: voucherExport(payer) },
    reports,
    routines: ROUTINES,

    split: async (input) => (isTransmission(input) ? splitIntoChunks(input) : undefined),
    stopsShort: async (input) => isTransmission(input) && lacksLastTrailer(input),
    exposures: async (groups) => (hasOtherRecords(groups) ? ["unread"] : []),
    editor: async (_db, sender) => editor(sender),
    post: (writing, file, chunks) => postFile(payer, writing, file, chunks),
    run: async (writing, command) =>
      command.type === END_OF_CYCLE.type
        ? { tasks: [{ type: "responses" } satisfies Task] }
        : runRoutine(payer, reports, writing, command as RoutineCommand),
    vetTableChanges,
    produce: (tx, task, submission) => produce(reports, tx, task as Task, submission),

    paidFrom: (tx, submissions) => paidFrom(tx, payer, submissions),
    outcomes,
    verify: (tx) => verify(tx, payer),
    status,
  };
}
