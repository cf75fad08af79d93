import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { REMOVALS } from "./removals.ts";

const MAIN = fileURLToPath(new URL("../main.js", import.meta.url));

/** Runs the simulator once without each part, in a process of its own. Gives those that it missed. */
export function removeInTurn(flags: readonly string[], print: (line: string) => void): string[] {
  return Object.keys(REMOVALS).filter((name) => {
    const driver = name.startsWith("approval") ? ["--driver", "one-person"] : [];
    const { stdout, stderr } = spawnSync(
      process.execPath,
      [MAIN, ...flags, ...driver, "--without", name, "--no-shrink"],
      { encoding: "utf8", maxBuffer: Infinity },
    );
    const [, steps, rule] = /^# After (.*?) in .* broke (.*)\./.exec(stdout) ?? [];
    const verdict = rule ? `${rule} broke after ${steps}` : `MISSED ${stderr}`.trim();
    print(name.padEnd(22) + verdict);
    return !rule;
  });
}
