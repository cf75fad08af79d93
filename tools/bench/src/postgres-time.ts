import { readFileSync } from "node:fs";
import { join } from "node:path";

const TICKS_A_SECOND = 100;

/** A process's own time and that of its children that have ended. */
function ticksOf(pid: string): number {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1)?.split(" ") ?? [];
    return fields.slice(11, 15).reduce((ticks, field) => ticks + Number(field), 0);
  } catch {
    return 0;
  }
}

export const secondsOf = (pid: number | undefined) => ticksOf(`${pid}`) / TICKS_A_SECOND;

/** The processor time that a home's embedded Postgres has used. NaN off Linux, or if it is not running. */
export function postgresSeconds(home: string): number {
  try {
    const [pid = ""] = readFileSync(join(home, "database", "postmaster.pid"), "utf8").split("\n");
    for (;;) {
      const children = () => readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8");
      const living = children();
      const ticks = [pid, ...living.split(" ").filter(Boolean)].map(ticksOf);
      // One that ended meanwhile may have been counted twice, or not at all.
      if (living === children()) return ticks.reduce((a, b) => a + b) / TICKS_A_SECOND;
    }
  } catch {
    return Number.NaN;
  }
}
