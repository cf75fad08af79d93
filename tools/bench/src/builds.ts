import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const ROOT = fileURLToPath(new URL("../../../", import.meta.url));

const run = promisify(execFile);

export interface Build {
  readonly name: string;
  readonly command: string;
}

const buildIn = (folder: string, name: string): Build => ({
  name,
  command: resolve(folder, "packages/cli/bin/fundline.js"),
});

export const THIS_BUILD = buildIn(ROOT, "this build");

/** Gives this build, after any earlier one: a checkout that is built already, or a commit to build now. */
export async function withBuilds(
  earlier: string | undefined,
  work: (builds: readonly Build[]) => Promise<void>,
): Promise<void> {
  if (earlier === undefined) return work([THIS_BUILD]);
  const ready = buildIn(earlier, earlier);
  if (existsSync(ready.command)) return work([ready, THIS_BUILD]);

  const naming = ["rev-parse", "--short", "--verify", "--end-of-options", `${earlier}^{commit}`];
  const { stdout } = await run("git", naming, { cwd: ROOT }).catch(() => {
    throw new Error(`${earlier} is neither a built checkout nor a commit`);
  });
  const commit = stdout.trim();
  const cwd = await mkdtemp(join(tmpdir(), "fundline-build-"));
  try {
    process.stdout.write(`Building ${commit}\n`);
    await run("git", ["clone", "--quiet", "--shared", "--no-checkout", ROOT, "."], { cwd });
    await run("git", ["checkout", "--quiet", commit], { cwd });
    await run("npm", ["ci", "--no-audit", "--no-fund"], { cwd });
    await run("npm", ["run", "build"], { cwd });
    await work([buildIn(cwd, commit), THIS_BUILD]);
  } finally {
    await rm(cwd, { recursive: true, force: true, maxRetries: 10 });
  }
}
