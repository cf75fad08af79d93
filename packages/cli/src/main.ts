import { runProgram } from "./program.ts";

// A reader such as `head` may close the pipe early. The work goes on; only its output is dropped.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

process.exitCode = await runProgram(process.argv.slice(2));
