import { writeSync } from "node:fs";

// Loaded into each measured command, which has a pipe to the benchmark as its fourth descriptor.
process.on("exit", () => writeSync(3, String(process.resourceUsage().maxRSS * 1024)));
