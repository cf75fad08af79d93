import { spawn } from "node:child_process";
import { once } from "node:events";
import { createWriteStream } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { createLog, type Database, openDatabase, useEmbeddedPostgres } from "@fundline/platform";
import type { Build } from "./builds.ts";
import { postgresSeconds, secondsOf } from "./postgres-time.ts";

const RESOURCE_USAGE = new URL("resource-usage.js", import.meta.url).href;

export interface Measured {
  readonly seconds: number;
  /** Of the command and of Postgres together. */
  readonly processorSeconds: number;
  readonly peakBytes: number;
  readonly printed: string;
}

/** Empty books of the benchmark's own, on an embedded Postgres that stays up between commands. */
export interface Agency {
  readonly home: string;
  readonly db: Database;
  write(name: string, content: string | Iterable<string>): Promise<string>;
  /** Runs the built command from start to exit. Any other exit status than `expected` is a failure. */
  run(words: readonly string[], expected?: number): Promise<Measured>;
  /** The same, with what it prints written to a file. */
  runInto(path: string, words: readonly string[]): Promise<Measured>;
  /** Gives what stops it. Until then that tells the processor time of it and Postgres so far. */
  serve(): (() => Promise<Measured>) & { processorSeconds(): number };
  /** Stops Postgres, so that each later command has to start it. */
  letGo(): Promise<void>;
}

export async function withAgency<T>(
  build: Build,
  work: (agency: Agency) => Promise<T>,
): Promise<T> {
  const home = await mkdtemp(join(tmpdir(), "fundline-bench-"));
  // The schema is left to the build's first command, since an earlier build would refuse ours.
  const server = await useEmbeddedPostgres(home, createLog("warn"));
  const db = openDatabase(server.url);
  let closing: Promise<void> | undefined;
  const letGo = () => (closing ??= db.end().then(server.release));
  try {
    return await work({
      home,
      db,
      letGo,
      async write(name, content) {
        await writeFile(join(home, name), content);
        return join(home, name);
      },
      run: (words, expected = 0) => start(build, home, words, expected).ended,
      runInto: (path, words) => start(build, home, words, 0, path).ended,
      serve() {
        const { stop, ended, pid } = start(build, home, ["serve", "--port", "0"], 0);
        return Object.assign(() => (stop(), ended), {
          processorSeconds: () => secondsOf(pid) + postgresSeconds(home),
        });
      },
    });
  } finally {
    await letGo();
    await rm(home, { recursive: true, force: true, maxRetries: 10 });
  }
}

function start(
  { command }: Build,
  home: string,
  words: readonly string[],
  expected: number,
  into?: string,
) {
  const postgresBefore = postgresSeconds(home);
  const startedAt = performance.now();
  const child = spawn(process.execPath, ["--import", RESOURCE_USAGE, command, ...words], {
    // DATABASE_URL is not passed on: a benchmark must never post to real books.
    env: { PATH: process.env.PATH, FUNDLINE_HOME: home, FUNDLINE_SETTLE_SECONDS: "0" },
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  const heard = (descriptor: number) => text(child.stdio[descriptor] as Readable);
  const output = into
    ? pipeline(child.stdout as Readable, createWriteStream(into)).then(() => "")
    : heard(1);
  const ended = Promise.all([once(child, "exit"), output, heard(2), heard(3)]).then(
    ([[status], printed, complaints, usage]): Measured => {
      if (status !== expected) {
        const said = (printed + complaints).slice(0, 2000);
        throw new Error(`fundline ${words.join(" ")} ended with ${status}:\n${said}`);
      }
      const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(usage) as NodeJS.ResourceUsage;
      return {
        seconds: (performance.now() - startedAt) / 1000,
        processorSeconds:
          (userCPUTime + systemCPUTime) / 1e6 + postgresSeconds(home) - postgresBefore,
        peakBytes: maxRSS * 1024,
        printed,
      };
    },
  );
  return { ended, pid: child.pid, stop: () => child.kill("SIGTERM") };
}

export async function secondsFor(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return (performance.now() - startedAt) / 1000;
}
