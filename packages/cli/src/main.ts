import { setFlagsFromString } from "node:v8";
import { FAILED } from "./exit-status.ts";
import { runProgram } from "./program.ts";
import { complainWithStack } from "./terminal.ts";

// Left alone, V8 lets a busy writer's heap grow to four times what it holds, which nears a gigabyte.
setFlagsFromString("--heap-growing-percent=100");

// Later Nodes have this. Without it, pg loads all of `fetch` to learn where it is, which takes 70 ms.
if (!("navigator" in globalThis))
  Object.assign(globalThis, {
    navigator: { userAgent: `Node.js/${parseInt(process.versions.node)}` },
  });

// A reader such as `head` may close the pipe early. The work goes on; only its output is dropped.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

// Node's own report of a crash would print the message as it is.
process.on("uncaughtException", (fault) => {
  complainWithStack(fault);
  process.exit(FAILED);
});

process.exitCode = await runProgram(process.argv.slice(2));

// A health check has answered, and must not wait for a connection that hangs.
if (process.argv[2] === "health") process.exit();
