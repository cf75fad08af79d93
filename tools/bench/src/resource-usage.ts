import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

// Loaded into the command that is being measured. The benchmark listens on descriptor 3.
if (isMainThread) process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));
