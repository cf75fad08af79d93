import { inspect, isDeepStrictEqual } from "node:util";
import { Breach } from "../oracle/breach.ts";
import type { Driver, Outcome } from "./driver.ts";

/** Gives each step to both, and objects to the first difference in what comes back. */
export function sideBySide(memory: Driver, postgres: Driver): Driver {
  return {
    async take(step) {
      const [expected, found] = [await memory.take(step), await postgres.take(step)];
      for (const part of Object.keys(found) as (keyof Outcome)[]) {
        const [ours, theirs] = [[expected[part]].flat(), [found[part]].flat()];
        for (let at = 0; at < Math.max(ours.length, theirs.length); at++) {
          if (isDeepStrictEqual(ours[at], theirs[at])) continue;
          const shown = `${show(ours[at])} in memory, and ${show(theirs[at])} on Postgres`;
          throw new Breach("the drivers agree", `${part} has ${shown}`);
        }
      }
      return found;
    },
    verify: async () => [...(await memory.verify()), ...(await postgres.verify())],
    async close() {
      await memory.close();
      await postgres.close();
    },
  };
}

function show(value: unknown): string {
  return inspect(value, { depth: 4, breakLength: Infinity, maxStringLength: null }).replace(
    / {2,}/g,
    " ",
  );
}
