import { cite, isDisbursement, lineKey, type Posted } from "../posted.ts";
import { projectKey } from "../projects.ts";
import type { Watch } from "../watcher.ts";

const CANCELLATIONS = new Set(["CB", "CF", "DB", "DF"]);

const WITH_THEIR_BATCH = new Set(["098", "104", "281"]);

function meaningOf({ tac, suffix, document }: Posted): string {
  return `${isDisbursement(tac) ? "301" : tac} ${/^[RCD]/.test(suffix) ? "down" : "up"} ${document}`;
}

export const stillMeant: Watch = (_, breach) => {
  let clock = 0;
  const arrived = new Map<string, number>();
  /** Lines that wait only with the rest of their batch, and so post as that batch would have. */
  const blameless = new Set<string>();
  /** The latest of each meaning on each project, and its latest cancellation. */
  const latest = new Map<string, { at: number; posted: Posted }>();

  return {
    held(line) {
      if (line.status === "recycled") arrived.set(lineKey(line), ++clock);
    },

    stepped(_step, { waiting }) {
      blameless.clear();
      for (const line of waiting)
        if (line.codes.some((code) => WITH_THEIR_BATCH.has(code))) blameless.add(lineKey(line));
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
        const together =
          (posted.tac === "311" || blameless.has(lineKey(posted))) &&
          other?.posted.batch === posted.batch;
        if (other && other.at > (since ?? 0) && !together)
          breach(`${cite(posted)} posted by itself, though ${cite(other.posted)} overtook it`);
      }
      if (posted.document) latest.set(same, { at: ++clock, posted });
      if (CANCELLATIONS.has(posted.suffix)) latest.set(cancelled, { at: ++clock, posted });
    },
  };
};
