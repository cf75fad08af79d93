#!/usr/bin/env node
import { existsSync } from "node:fs";

// By name, because in the installed package the command is a bundled dependency.
const main = import.meta.resolve("@fundline/cli/main");

if (existsSync(new URL(main))) await import(main);
else {
  console.error(
    "fundline: this copy was never compiled. In a checkout, run `npm run build`; otherwise " +
      "pack it, or install it from git, without --ignore-scripts.",
  );
  process.exitCode = 2;
}
