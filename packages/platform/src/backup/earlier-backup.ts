import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { UserError } from "@fundline/shared";
import { type Queryable, select } from "../database.ts";
import { type BackupFile, DamagedBackup, openBackupFile } from "./file.ts";
import { readManifest, type Table } from "./manifest.ts";

/** Tables that only grow, each with the time of its rows. Two sets of books never agree on those. */
const HISTORIES: Readonly<Record<string, string>> = {
  "pipeline.submission": "submitted_at",
  "pipeline.audit": "at",
};

/** Refuses unless the books hold all that the backup at `path` does, so that nothing is lost with it. */
export async function refuseToLose(db: Queryable, path: string): Promise<void> {
  const file = await openBackupFile(path).catch((error: unknown) => {
    if (!(error instanceof DamagedBackup)) throw error;
  });
  if (!file) return;
  try {
    const { tables, madeAt } = await readManifest(file);
    for (const table of tables) {
      const time = HISTORIES[table.name];
      const last = time ? await lastRow(file, table, time) : await file.skipSection();
      if (!last) continue;
      const sql = `select from ${table.name} where id = $1 and ${time} = $2`;
      if ((await select(db, sql, [last.id, last.at])).length > 0) continue;
      throw new UserError(
        `${path} was left alone: it is a backup of ${madeAt} with work that these books lack, so they are other books, or older ones. ` +
          "Check DATABASE_URL and FUNDLINE_HOME, or give another name.",
      );
    }
  } finally {
    await file.close();
  }
}

async function lastRow(file: BackupFile, { columns }: Table, time: string) {
  let last: { id: number; at: string | undefined } | undefined;
  for await (const line of createInterface({ input: Readable.from(file.section()) })) {
    const cells = line.split("\t");
    const id = Number(cells[columns.indexOf("id")]);
    if (id > (last?.id ?? 0)) last = { id, at: cells[columns.indexOf(time)] };
  }
  return last;
}
