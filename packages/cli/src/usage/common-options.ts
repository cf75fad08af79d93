import { Option } from "commander";
import type { ExitStatus } from "../exit-status.ts";

/** Commander passes a command its arguments and then its options. */
type Action = (...given: never[]) => Promise<ExitStatus>;

/** Makes the action that imports a module and runs one of its commands. */
export type Lazily = <Name extends string, Module extends Record<Name, Action>>(
  load: () => Promise<Module>,
  name: Name,
) => (...given: unknown[]) => Promise<void>;

export const date = () => new Option("--date <YYYY-MM-DD>", "the processing date (default: today)");
export const json = () => new Option("--json", "print one JSON object a line");
export const port = () => new Option("--port <N>", "the console's port (default: 8470)");
