import { existsSync } from "node:fs";
import { dirname } from "node:path";
import {
  backUp,
  findOutbox,
  forgetLostFiles,
  knownOutbox,
  openBackupFile,
  pipelineStatus,
  restore,
  type RestoreOptions,
  type Storage,
} from "@fundline/platform";
import { operatorNotices } from "@fundline/reports";
import { counted, UserError } from "@fundline/shared";
import { ACCEPTED, type ExitStatus } from "../exit-status.ts";
import { senderFor, withStorage } from "../home.ts";
import { complain, print, withElapsed } from "../terminal.ts";
import { noBooksIn, readingAnyBooks } from "./reading-books.ts";

export function backup(path: string): Promise<ExitStatus> {
  return readingAnyBooks<ExitStatus>(
    async (storage) => {
      const { manifest, bytes } = await withElapsed("Backing up", () => backUp(storage, path));
      await print(
        `Wrote ${path}: the books as of ${manifest.madeAt}, in ${counted(bytes, "byte")}.`,
      );
      return ACCEPTED;
    },
    // Run in the wrong place, it would put empty books in the place of a good backup.
    (settings) => Promise.reject(new UserError(noBooksIn(settings))),
    "back up",
  );
}

/** Books that replace others keep those books' outbox, whoever restores them. */
async function homeOfBooks({ db, settings }: Storage): Promise<string> {
  const outbox = await knownOutbox(db);
  return settings.databaseUrl && outbox && existsSync(outbox.folder)
    ? dirname(outbox.folder)
    : settings.home;
}

export async function restoreBackup(path: string, options: RestoreOptions): Promise<ExitStatus> {
  if (options.forgetPayments && options.holdPayments)
    throw new UserError("Give --hold-payments or --forget-payments, not both");
  const file = await withElapsed("Checking the file", () => openBackupFile(path));
  return withStorage<ExitStatus>(async (storage) => {
    const { db, settings } = storage;
    const home = await homeOfBooks(storage);
    const { manifest, applied, leftOut, undelivered } = await withElapsed("Restoring", () =>
      restore(storage, file, { ...options, by: senderFor({}, settings).submittedBy }),
    );
    for (const table of leftOut) complain(`${table} is no table of Fundline's, and was left out`);
    const before = await knownOutbox(db);
    const { folder } = await findOutbox(db, { ...settings, home }, "restore");
    if (options.forgetPayments) await forgetLostFiles(db, folder);
    else if (!before)
      complain(
        "This backup names no outbox, as none from release 0.1.0 does. What it shows as unpaid will be paid, unless this outbox has a receipt for it: make sure that the old books did not go on to pay it.",
      );
    else if ((await knownOutbox(db))?.doubted_through)
      complain(
        "The receipts of these books' outbox are not to be had, so whatever they show as unpaid waits for a person. New work is paid as usual.",
      );
    for (const payments of undelivered)
      complain(
        `${payments} had not been delivered at the backup, and goes only if it has not left since.`,
      );
    for (const notice of await operatorNotices(storage)) complain(`${notice}.`);
    const { waiting } = await pipelineStatus(storage.db);
    await print(
      `Restored the books as of ${manifest.madeAt}.`,
      ...(applied.length > 0 ? [`Brought up to date by ${applied.join(", ")}.`] : []),
      ...(Object.values(waiting).some((count) => count > 0)
        ? ["Unfinished work goes on under `serve`, or with the next `process` or `run`."]
        : []),
      "Check them with `fundline verify`.",
    );
    return ACCEPTED;
  }).finally(file.close);
}
