import { fileURLToPath } from "node:url";
import { type Environment, startChild } from "../../fixtures/dist/index.js";
import type { Step } from "./script.ts";

export interface Answer {
  readonly status: number;
  readonly output: string;
}

export interface Operator {
  give(step: Step): Promise<Answer>;
  leave(): Promise<void>;
}

/** The exit status of a command that could not run. */
export const FAILED = 2;

const COMMAND_LOOP = fileURLToPath(new URL("command-loop.js", import.meta.url));
const STUCK_SECONDS = 180;

/** Gives `fundline` commands one after another, in one process, which spares each the time to load. */
export function startOperator(settings: Environment, log: string): Operator {
  const child = startChild([process.execPath, COMMAND_LOOP], settings, log);
  const { stdin, stdout } = child.process;
  const printed = stdout.setEncoding("utf8")[Symbol.asyncIterator]();
  stdin.on("error", () => {});
  return {
    async give(step) {
      stdin.write(`${JSON.stringify(step)}\n`);
      const watchdog = setTimeout(child.kill, STUCK_SECONDS * 1000);
      let text = "";
      while (!/\0\d\0$/.test(text.slice(-3))) {
        const { done, value } = await printed.next();
        if (done) break;
        text += value;
      }
      clearTimeout(watchdog);
      const [output = "", status] = text.split("\0");
      if (!status)
        throw new Error(`\`${step.join(" ")}\` crashed, or took over ${STUCK_SECONDS} s`);
      return { status: Number(status), output };
    },
    async leave() {
      stdout.destroy();
      await child.kill();
    },
  };
}
