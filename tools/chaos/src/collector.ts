import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";

const COLLECT_MS = 20;

/** The files under a folder, but for the hidden ones that are still being written. */
export function filesIn(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => !basename(path).startsWith(".") && statSync(join(folder, path)).isFile())
    .toSorted();
}

export type Collected = readonly (readonly [name: string, text: string])[];

/** Takes each payment file out of the outbox as it appears. One that comes twice is kept twice. */
export function startCollector(home: string) {
  const treasury = join(home, "outbox", "treasury");
  const files: Collected[number][] = [];
  function collect(): void {
    for (const name of filesIn(treasury)) {
      files.push([name, readFileSync(join(treasury, name), "utf8")]);
      rmSync(join(treasury, name));
    }
  }
  const rounds = setInterval(collect, COLLECT_MS).unref();
  return {
    soFar(): Collected {
      collect();
      return files;
    },
    stop: async () => clearInterval(rounds),
  };
}
