import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import type { Day } from "@fundline/shared";
import type { Books } from "./books.ts";

export interface BuiltBooks extends Books {
  readonly home: string;
  /** Who gives the next commands, and when. */
  readonly session: { user: string; day: Day };
}

/** New books that a checkout's built command keeps, for as long as `work` lasts. */
export async function withBuiltBooks<T>(
  checkout: string,
  day: Day,
  work: (books: BuiltBooks) => Promise<T>,
): Promise<T> {
  const home = mkdtempSync(join(tmpdir(), "fundline-pin-"));
  const session = { user: "controller", day };
  const command = [
    `--import=${new URL("masquerade.js", import.meta.url)}`,
    join(checkout, "packages/cli/bin/fundline.js"),
  ];

  async function run(...words: string[]) {
    const env = {
      PATH: process.env.PATH,
      FUNDLINE_HOME: home,
      FUNDLINE_TIME_ZONE: "UTC",
      PINNED_USER: session.user,
      PINNED_DAY: session.day,
    };
    const child = spawn(process.execPath, [...command, ...words], { env });
    const [stdout, stderr] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, "close"),
    ]);
    return { status: child.exitCode, stdout, stderr };
  }

  function write(name: string, content: string): string {
    writeFileSync(join(home, name), content);
    return join(home, name);
  }

  try {
    return await work({ home, session, run, write });
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}
