import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { appendFileSync } from "node:fs";

export type Environment = Readonly<Record<string, string>>;

export interface Child {
  readonly process: ChildProcessWithoutNullStreams;
  readonly ended: Promise<void>;
  /** Whether it printed this before it ended. */
  prints(text: string): Promise<boolean>;
  kill(): Promise<void>;
}

/** The shell kills the child's own process group once descriptor 3 closes, as it does however we end. */
const TETHER = '(read _ <&3; kill -9 0) >/dev/null 2>&1 & exec "$@" 3<&-';

/** Starts a program that cannot outlive this one, frozen or not. It inherits no setting, and so no one's books. */
export function startChild(words: readonly string[], settings: Environment, log: string): Child {
  const child = spawn("sh", ["-c", TETHER, "sh", ...words], {
    env: { PATH: process.env.PATH, TMPDIR: process.env.TMPDIR, ...settings },
    detached: true,
    stdio: ["pipe", "pipe", "pipe", "pipe"],
  }) as ChildProcessWithoutNullStreams;
  child.stderr.on("data", (text: Buffer) => appendFileSync(log, text));
  child.on("exit", () => child.stdio[3]?.destroy());
  const ended = new Promise<void>((resolve) => child.on("close", () => resolve()));
  return {
    process: child,
    ended,
    prints: (text) =>
      new Promise((resolve) => {
        for (const stream of [child.stdout, child.stderr])
          stream.on("data", (printed: Buffer) => printed.includes(text) && resolve(true));
        void ended.then(() => resolve(false));
      }),
    kill() {
      child.kill("SIGKILL");
      return ended;
    },
  };
}
