import { readdirSync, readFileSync } from "node:fs";
import { selectOne } from "@fundline/platform";
import type { Agency } from "./agency.ts";

// Read from Linux's /proc, which alone can tell what Postgres's processes have used.

const TICKS_A_SECOND = 100;

function statusOf(pid: string | number) {
  const line = readFileSync(`/proc/${pid}/stat`, "utf8");
  const fields = line
    .slice(line.lastIndexOf(")") + 2)
    .split(" ")
    .map(Number);
  const seconds = (at: number) => ((fields[at] ?? 0) + (fields[at + 1] ?? 0)) / TICKS_A_SECOND;
  return { parent: fields[1] ?? 0, own: seconds(11), endedChildren: seconds(13) };
}

function livingChildren(parent: number): number {
  let seconds = 0;
  for (const pid of readdirSync("/proc").filter((name) => /^\d+$/.test(name))) {
    try {
      const status = statusOf(pid);
      if (status.parent === parent) seconds += status.own;
    } catch (error) {
      // It ended after the folder was listed.
      if (!/^(ENOENT|ESRCH)$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
    }
  }
  return seconds;
}

/** The processor seconds that the agency's Postgres, and the commands that have ended, have used so far. */
export async function processorSeconds({ db }: Agency): Promise<number> {
  const { pid } = await selectOne<{ pid: number }>(db, "select pg_backend_pid() as pid");
  const server = statusOf(pid).parent;
  for (;;) {
    const { own, endedChildren } = statusOf(server);
    const living = livingChildren(server);
    // A session that ended meanwhile may have been counted in neither.
    if (statusOf(server).endedChildren === endedChildren)
      return own + endedChildren + living + statusOf("self").endedChildren;
  }
}
