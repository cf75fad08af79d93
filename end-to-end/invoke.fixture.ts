import { AsyncLocalStorage } from "node:async_hooks";
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { runProgram } from "../packages/cli/src/program.ts";

export type Environment = Record<string, string>;

export interface Result {
  status: number | null;
  stdout: string;
  stderr: string;
}

export interface Child {
  readonly process: ChildProcess;
  /** What it has printed so far. */
  readonly printed: Result;
  readonly ended: Promise<Result>;
}

const BUILT_COMMAND = fileURLToPath(new URL("../packages/cli/bin/fundline.js", import.meta.url));

// Each command sees its own environment and streams, so that several can run at once.
const running = new AsyncLocalStorage<{ environment: Environment; result: Result }>();

const outerEnvironment = process.env;
const visible = () => running.getStore()?.environment ?? outerEnvironment;
process.env = new Proxy(
  {},
  {
    get: (_, name) => Reflect.get(visible(), name),
    set: (_, name, value) => Reflect.set(visible(), name, value),
    has: (_, name) => Reflect.has(visible(), name),
    deleteProperty: (_, name) => Reflect.deleteProperty(visible(), name),
    ownKeys: () => Reflect.ownKeys(visible()),
    getOwnPropertyDescriptor: (_, name) => Reflect.getOwnPropertyDescriptor(visible(), name),
  },
);

for (const stream of ["stdout", "stderr"] as const) {
  const write = process[stream].write.bind(process[stream]);
  process[stream].write = (content: string | Uint8Array, ...rest: unknown[]) => {
    const result = running.getStore()?.result;
    if (!result) return write(content, ...(rest as []));
    result[stream] += Buffer.from(content).toString();
    rest.find((last) => typeof last === "function")?.();
    return true;
  };
}

/** Leaves out the settings of whoever runs the tests, so that no test can touch their books. */
function withOnly(settings: Environment): Environment {
  const inherited = Object.entries(outerEnvironment).filter(
    ([name]) => !/^(FUNDLINE_|DATABASE_URL$|REDIS_URL$)/.test(name),
  );
  return { ...(Object.fromEntries(inherited) as Environment), ...settings };
}

/** Runs a command line in this process, from the source. */
export async function invoke(words: readonly string[], settings: Environment): Promise<Result> {
  const result: Result = { status: null, stdout: "", stderr: "" };
  // The log goes straight to the file descriptor, where it cannot be captured.
  const environment = withOnly({ FUNDLINE_LOG_LEVEL: "silent", ...settings });
  result.status = await running.run({ environment, result }, () => runProgram(words));
  return result;
}

/** Starts the built command as a process of its own. */
export function spawnCommand(words: readonly string[], settings: Environment): Child {
  const child = spawn(process.execPath, [BUILT_COMMAND, ...words], {
    env: withOnly(settings),
    stdio: ["ignore", "pipe", "pipe"],
  });
  const printed: Result = { status: null, stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const)
    child[stream].setEncoding("utf8").on("data", (text) => (printed[stream] += text));
  const ended = once(child, "close").then(([status]) => ({ ...printed, status }));
  return { process: child, printed, ended };
}
