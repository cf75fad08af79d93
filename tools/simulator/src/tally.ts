import type { Outcome } from "./drivers/driver.ts";
import type { Step } from "./script.ts";

export type Tally = ReturnType<typeof startTally>;

/** What a run reached, so that a run which found nothing can show that it looked. */
export function startTally() {
  const [done, posted, held] = [
    new Map<string, number>(),
    new Map<string, number>(),
    new Map<string, number>(),
  ];
  const add = (counts: Map<string, number>, key: string, more = 1) =>
    counts.set(key, (counts.get(key) ?? 0) + more);

  return {
    /** The steps that were not refused, by kind, and the payments that Treasury made. */
    done,
    /** By TAC, with the entries of the closes. */
    posted,
    /** By code: what a line was told when it did not post. */
    held,
    count({ verb, words }: Step, { refused, lines, journal, paymentFiles }: Outcome): void {
      if (!refused) add(done, verb === "run" ? `${words[0]}` : verb);
      for (const file of paymentFiles) add(done, "payment", file.match(/^[01]2/gm)?.length);
      for (const { tac, batch } of journal) if (!batch) add(posted, tac.slice(0, 3));
      for (const { status, cells, codes } of lines) {
        if (status === "posted") add(posted, cells.tac?.slice(0, 3) ?? "");
        else for (const code of codes) add(held, code);
      }
    },
    lines: () => [`Done: ${listed(done)}`, `Posted: ${listed(posted)}`, `Held: ${listed(held)}`],
  };
}

function listed(counts: ReadonlyMap<string, number>): string {
  const sorted = [...counts].toSorted(([a], [b]) => (a < b ? -1 : 1));
  return sorted.map(([key, count]) => `${key} ×${count}`).join(", ");
}
