import {
  backUp,
  openBackupFile,
  pipelineStatus,
  restore,
  type RestoreOptions,
} from "@fundline/platform";
import { counted, UserError } from "@fundline/shared";
import { ACCEPTED, type ExitStatus } from "../exit-status.ts";
import { withStorage } from "../home.ts";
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

export async function restoreBackup(path: string, options: RestoreOptions): Promise<ExitStatus> {
  const file = await withElapsed("Checking the file", () => openBackupFile(path));
  return withStorage<ExitStatus>(async (storage) => {
    const { manifest, applied, leftOut, undelivered } = await withElapsed("Restoring", () =>
      restore(storage, file, options),
    );
    for (const table of leftOut) complain(`${table} is no table of Fundline's, and was left out`);
    for (const payments of undelivered)
      complain(
        `${payments} had not been delivered, and will be now. If the old books went on to deliver it, do not send it to Treasury again.`,
      );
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
