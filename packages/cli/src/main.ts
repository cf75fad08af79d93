import { setFlagsFromString } from "node:v8";
import { runProgram } from "./program.ts";

// Left alone, V8 lets a busy writer's heap grow to four times what it holds, which nears a gigabyte.
setFlagsFromString("--heap-growing-percent=150");

// A reader such as `head` may close the pipe early. The work goes on; only its output is dropped.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

process.exitCode = await runProgram(process.argv.slice(2));
