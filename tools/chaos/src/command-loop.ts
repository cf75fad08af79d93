/** Runs each command line that arrives on standard input, and ends its output with its status between two NULs. */
import { createInterface } from "node:readline";
import { runProgram } from "@fundline/cli";

for await (const line of createInterface({ input: process.stdin }))
  process.stdout.write(`\0${await runProgram(JSON.parse(line) as string[])}\0`);
