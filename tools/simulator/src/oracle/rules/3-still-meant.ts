import { cite, isDisbursement, lineKey, type Posted } from "../posted.ts";
import { projectKey } from "../projects.ts";
import type { Watch } from "../watcher.ts";

const CANCELLATIONS = new Set(["CB", "CF", "DB", "DF"]);

function meaningOf({ tac, suffix, document }: Posted): string {
  return `${isDisbursement(tac) ? "301" : tac} ${/^[RCD]/.test(suffix) ? "down" : "up"} ${document}`;
}

export const stillMeant: Watch = (_, breach) => {
  let clock = 0;
  const arrived = new Map<string, number>();
  /** The latest of each meaning on each project, and its latest cancellation. */
  const latest = new Map<string, { at: number; posted: Posted }>();

  return {
    held(line) {
      if (line.status === "recycled") arrived.set(lineKey(line), ++clock);
    },

    stepped(_step, { waiting }) {
      const still = new Set(waiting.map(lineKey));
      for (const key of arrived.keys()) if (!still.has(key)) arrived.delete(key);
    },

    posted(posted) {
      const entry = posted.entries[0];
      const since = arrived.get(lineKey(posted));
      arrived.delete(lineKey(posted));
      if (!entry?.project) return;
      const cancelled = projectKey(entry);
      const same = `${cancelled} ${meaningOf(posted)}`;
      for (const key of since === undefined || posted.released ? [] : [same, cancelled]) {
        const other = latest.get(key);
        const inOneGroup = posted.tac === "311" && other?.posted.batch === posted.batch;
        if (other && other.at > (since ?? 0) && !inOneGroup)
          breach(`${cite(posted)} posted by itself, though ${cite(other.posted)} overtook it`);
      }
      if (posted.document) latest.set(same, { at: ++clock, posted });
      if (CANCELLATIONS.has(posted.suffix)) latest.set(cancelled, { at: ++clock, posted });
    },
  };
};
