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

/** Takes each payment file out of the outbox as it appears. One that comes twice is kept twice over. */
export function startCollector(home: string) {
  const treasury = join(home, "outbox", "treasury");
  const files = new Map<string, string>();
  function collect(): void {
    for (const name of filesIn(treasury)) {
      files.set(name, (files.get(name) ?? "") + readFileSync(join(treasury, name), "utf8"));
      rmSync(join(treasury, name));
    }
  }
  const rounds = setInterval(collect, COLLECT_MS).unref();
  return {
    finish(): ReadonlyMap<string, string> {
      clearInterval(rounds);
      collect();
      return files;
    },
  };
}
