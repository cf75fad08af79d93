import { join } from "node:path";
import type { Queryable } from "@fundline/platform";
import type { Environment } from "../../fixtures/dist/index.js";
import { startOperator } from "./operator.ts";

export type Administrator = ReturnType<typeof startAdministrator>;

const RESTORE_TRIES = 5;

/** Keeps the latest backup, and goes back to it. */
export function startAdministrator(settings: Environment, folder: string, db: Queryable) {
  const { give, leave } = startOperator(settings, join(folder, "administrator.log"));
  const file = join(folder, "books.backup");
  return {
    leave,

    async backUp(): Promise<void> {
      const { status } = await give(["backup", file]);
      if (status !== 0) throw new Error(`\`backup\` exited ${status}`);
    },

    /** If `unwitnessed`, the books that are replaced say nothing of their payment files, as when a database is lost. */
    async restore(unwitnessed: boolean): Promise<void> {
      const forget = "update pipeline.output set permanent = false where delivered_at is not null";
      if (unwitnessed) await db.query(forget).catch(() => {});
      for (let tries = 0; tries < RESTORE_TRIES; tries++)
        if ((await give(["restore", file, "--replace", "--hold-payments"])).status === 0) return;
      throw new Error("`restore` kept failing");
    },
  };
}
