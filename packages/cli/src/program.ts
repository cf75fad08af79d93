import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { ACCEPTED, type ExitStatus, FAILED } from "./exit-status.ts";
import { complain, complainOfUsage, complainWithStack } from "./terminal.ts";
import { addBeginning } from "./usage/beginning.ts";
import type { Lazily } from "./usage/common-options.ts";
import { addCorrections } from "./usage/corrections.ts";
import { addOperations } from "./usage/operations.ts";
import { addPosting } from "./usage/posting.ts";
import { addReading } from "./usage/reading.ts";
import { addServices } from "./usage/services.ts";
import { addUsers } from "./usage/users.ts";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

const CLOSING_HELP = `
Exit status: 0 if all was accepted; 1 if something was refused or verify found a
difference; 2 if the command could not run or a file could not be read.

Settings: FUNDLINE_HOME (default ./.fundline), DATABASE_URL, REDIS_URL, FUNDLINE_TOKEN.
The manual starts at docs/getting-started.md.`;

/** In the order of the help. */
const COMMANDS = [
  addBeginning,
  addPosting,
  addReading,
  addCorrections,
  addOperations,
  addUsers,
  addServices,
];

/** The commands that record who gave them. */
const SIGNED =
  /^(init|agency|controls|open|process|reconcile|run|retry|outbox .*|(recycle|tables|approvals|users) (?!list|show|register|history).*)$/;

const wordsOf = (command: Command) =>
  `${command.parent?.parent ? `${command.parent.name()} ` : ""}${command.name()}`;

/** Each command is imported only when it is run, so that the rest start fast. */
export function defineProgram(onEnd?: (status: ExitStatus) => void): Command {
  const lazily: Lazily =
    (load, name) =>
    async (...given: unknown[]) => {
      const work = async () => (await load())[name](...(given as never[]));
      const token = process.env.FUNDLINE_TOKEN?.trim();
      const words = wordsOf(given.at(-1) as Command);
      const status = await (token && SIGNED.test(words)
        ? (await import("./acting-user.ts")).asHolderOf(token, words, work)
        : work());
      onEnd?.(status);
    };

  const program = new Command("fundline")
    .description("Funds control and a general ledger for a grant-making agency.")
    .version(version, "--version", "print the version")
    .addHelpText("after", CLOSING_HELP)
    .showHelpAfterError("Run `fundline --help` for the commands.")
    .configureOutput({ outputError: complainOfUsage })
    .exitOverride();

  for (const add of COMMANDS) add(program, lazily);
  program.helpCommand("help [command]", "say what a command takes");

  remindOfUsage(program, program.name());
  return program;
}

/** After a mistake in a command's arguments, shows what that command takes. */
function remindOfUsage({ commands }: Command, parent: string): void {
  for (const command of commands) {
    const name = `${parent} ${command.name()}`;
    command.showHelpAfterError(`Usage: ${name} ${command.usage()}\n\`${name} --help\` says more.`);
    remindOfUsage(command, name);
  }
}

/** Runs one command line. */
export async function runProgram(words: readonly string[]): Promise<ExitStatus> {
  let status: ExitStatus = ACCEPTED;
  const program = defineProgram((ended) => (status = ended));
  try {
    await program.parseAsync(words, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? ACCEPTED : FAILED;
    const [{ UserError }, { isInfrastructureFault }] = await Promise.all([
      import("@fundline/shared"),
      import("@fundline/platform"),
    ]);
    const notPermitted = (error as NodeJS.ErrnoException).code === "42501";
    if (error instanceof UserError || isInfrastructureFault(error) || notPermitted)
      complain((error as Error).message);
    else complainWithStack(error);
    return FAILED;
  }
}
