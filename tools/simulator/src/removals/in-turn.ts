import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { REMOVALS } from "./removals.ts";

const MAIN = fileURLToPath(new URL("../main.js", import.meta.url));

/** Runs the simulator once without each part, in a process of its own. Gives those that it missed. */
export function removeInTurn(flags: readonly string[], print: (line: string) => void): string[] {
  return Object.keys(REMOVALS).filter((name) => {
    const { stdout, stderr } = spawnSync(
      process.execPath,
      [MAIN, ...flags, "--without", name, "--no-shrink"],
      { encoding: "utf8", maxBuffer: Infinity },
    );
    const [, steps, rule] = /^# After (.*?) in .* broke (.*)\./.exec(stdout) ?? [];
    // A crash or a stuck payment shows that the cut is clumsy, and not that a rule is watched.
    const noticed = rule?.startsWith("rule");
    const otherwise = rule ? `only ${rule} broke` : stderr.trim() || "nothing broke";
    print(`${name.padEnd(22)}${noticed ? `${rule} broke after ${steps}` : `MISSED: ${otherwise}`}`);
    return !noticed;
  });
}
