import { readFileSync } from "node:fs";
import { Argument, Command, CommanderError, Option } from "commander";
import { ACCEPTED, type ExitStatus, FAILED } from "./exit-status.ts";
import { FILTER_FLAGS } from "./report-flags.ts";
import { complain, complainOfUsage, complainWithStack } from "./terminal.ts";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

const CLOSING_HELP = `
Exit status: 0 if all was accepted; 1 if something was refused or verify found a
difference; 2 if the command could not run or a file could not be read.

Settings: FUNDLINE_HOME (default ./.fundline), DATABASE_URL, REDIS_URL, FUNDLINE_TOKEN.
The manual starts at docs/getting-started.md.`;

/** Commander passes a command its arguments and then its options. */
type Action = (...given: never[]) => Promise<ExitStatus>;

const FILES = "PAS batches, voucher transmissions or cases";
const TABLE = "such as programs; `fundline tables list` names them";

const date = () => new Option("--date <YYYY-MM-DD>", "the processing date (default: today)");
const json = () => new Option("--json", "print one JSON object a line");
const stage = () =>
  new Argument("<service>", "the service").choices([
    "intake",
    "edit",
    "update",
    "reports",
    "console",
  ]);
const port = () => new Option("--port <N>", "the console's port (default: 8470)");

/** The commands that record who gave them. */
const SIGNED =
  /^(init|agency|controls|open|process|reconcile|run|retry|outbox .*|(recycle|tables|approvals|users) (?!list|show|register|history).*)$/;

const wordsOf = (command: Command) =>
  `${command.parent?.parent ? `${command.parent.name()} ` : ""}${command.name()}`;

/** Each command is imported only when it is run, so that the rest start fast. */
export function defineProgram(onEnd?: (status: ExitStatus) => void): Command {
  const lazily =
    <Name extends string, Module extends Record<Name, Action>>(
      load: () => Promise<Module>,
      name: Name,
    ) =>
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

  program.commandsGroup("To see it work:");
  program
    .command("demo")
    .description("run a sample agency in a home of its own")
    .option("--serve", "then open the console on it, until stopped")
    .addOption(port())
    .action(lazily(() => import("./demo/demo.ts"), "demo"));

  program.commandsGroup("Beginning:");
  const agencyCommands = () => import("./commands/agency.ts");
  const STATION = "its agency location code, of eight digits";
  const inputSystem = () =>
    new Option("--input-system <name>", "its name in Treasury's profile (default: its name)");
  program
    .command("init")
    .description("begin an agency's books, with both controls on")
    .requiredOption("--agency <name>", "its name, which heads every report and page")
    .requiredOption("--station <ALC>", STATION)
    .addOption(inputSystem())
    .option("--one-person", "leave the two-person control off")
    .addOption(json())
    .action(lazily(agencyCommands, "init"));
  program
    .command("agency")
    .description("show or change whose books these are")
    .option("--name <name>", "the agency's name")
    .option("--station <ALC>", STATION)
    .addOption(inputSystem())
    .addOption(json())
    .action(lazily(agencyCommands, "agency"));
  program
    .command("controls")
    .description("list the controls, or switch one")
    .argument("[name]", "two-person or yearly-apportionment")
    .argument("[state]", "on or off")
    .addOption(json())
    .action(lazily(agencyCommands, "controls"));
  program
    .command("open")
    .description("bring in existing funds and awards; without --final it is a trial")
    .option("--funds <file>", "a spreadsheet of each fund's unobligated money")
    .option("--awards <file>", "a spreadsheet of the awards, with their payees")
    .option("--as-of <YYYY-MM-DD>", "the month's end at which they stand")
    .option("--create", "add the funds, programs and areas that the tables lack")
    .option("--final", "open the books, if no row is at fault")
    .option("--templates [folder]", "only write the two sheets, with their headings")
    .addOption(json())
    .action(lazily(() => import("./commands/open.ts"), "open"));

  program.commandsGroup("Posting, paying and closing:");
  program
    .command("process")
    .description("post these files, in this order, as one update cycle")
    .argument("<file...>", FILES)
    .option("--history", "they were done elsewhere: post them, and pay none of them")
    .addOption(date())
    .addOption(json())
    .action(lazily(() => import("./commands/process.ts"), "processFiles"));
  program
    .command("check")
    .description(
      "check these files' fields, but not the funds, or a set of DATA Act files; store nothing",
    )
    .argument("<file...>", FILES)
    .option("--month <YYYY-MM>", "DATA Act files' month, to compare them with its SF-133 here")
    .option("--previous <file>", "DATA Act File C of the year's period before")
    .addOption(date())
    .addOption(json())
    .action(lazily(() => import("./commands/check.ts"), "check"));
  program
    .command("run")
    .description("run a routine: daily makes the payments, month-end and year-end close")
    .addArgument(
      new Argument("<routine>", "the master-control routine").choices([
        "twice-daily",
        "daily",
        "weekly",
        "month-end",
        "year-end",
      ]),
    )
    .option("--final", "close for good; without it a close is a trial, which changes nothing")
    .addOption(
      new Option("--trial", "make a trial of a routine that is not a close").conflicts("final"),
    )
    .option("--month <YYYY-MM>", "refuse a final close unless it is of this month")
    .option("--omit <parts>", "leave out these parts, such as payments or reports")
    .option("--reports <ids>", "make these reports; +ID and -ID change the usual set")
    .option("--formats <formats>", "the formats of the reports, such as text,pdf")
    .addOption(date())
    .addOption(json())
    .action(lazily(() => import("./commands/run.ts"), "run"));
  program
    .command("reconcile")
    .description("hold Treasury's confirmations against the schedules, and list what differs")
    .argument("<file>", "a spreadsheet of date, schedule and amount")
    .option("--final", "confirm the schedules that agree")
    .addOption(date())
    .addOption(json())
    .action(lazily(() => import("./commands/reconcile.ts"), "reconcile"));
  program
    .command("runs")
    .description("show when each routine runs next, and the latest runs")
    .addOption(json())
    .action(lazily(() => import("./commands/run.ts"), "runs"));

  program.commandsGroup("Reading the books:");
  const report = program
    .command("report")
    .description("make one report")
    .argument("[id]", "such as CICA, the status of funds by area")
    .option("--list", "name the reports")
    .option(
      "--format <format>",
      "text, csv, json, html, pdf or xlsx (default: text, or as --out ends)",
    )
    .option("--out <file>", "write it to this file")
    .option("--date <YYYY-MM-DD>", "as it stood at the end of this processing date")
    .addOption(
      new Option("--month <YYYY-MM>", "as it stood when this month was closed").conflicts("date"),
    )
    .option("--with <name=value...>", "any other filter or option that the report takes")
    .addOption(json())
    .action(lazily(() => import("./commands/report.ts"), "report"));
  for (const name of FILTER_FLAGS) report.option(`--${name} <code>`, `only this ${name}`);

  program
    .command("export")
    .description(
      "print projects, funding, ledger, journal, recycle, payments, lapsed, vouchers, cases, audit or a DATA Act file as CSV, or the ledger for hledger",
    )
    .argument("<name>")
    .option("--month <YYYY-MM>", "for data-act-a, -b, -c and -gaps (default: the current month)")
    .action(lazily(() => import("./commands/export.ts"), "exportRows"));

  program
    .command("original")
    .description("write an input file, byte for byte as it came, to standard output")
    .argument("<id>", "its number, which ends the address of its page in the console")
    .action(lazily(() => import("./commands/original.ts"), "printOriginal"));

  program.commandsGroup("Tables and corrections:");
  const tables = program
    .command("tables")
    .description("load, list and change the reference tables");
  const tableCommands = () => import("./commands/tables.ts");
  tables
    .command("load")
    .description("add and update rows from a CSV file or workbook")
    .argument("<name>", TABLE)
    .argument("<file>")
    .action(lazily(tableCommands, "loadTable"));
  tables
    .command("list")
    .description("name the tables, or print one as CSV")
    .argument("[name]")
    .action(lazily(tableCommands, "listTables"));

  tables
    .command("set")
    .description("add a row, or change some columns of one")
    .argument("<name>")
    .argument("<column=value...>", "its key, and the columns to set; an empty value blanks one")
    .action(lazily(tableCommands, "setRow"));
  tables
    .command("delete")
    .description("delete a row that the books do not use")
    .argument("<name>")
    .argument("<column=value...>", "its key")
    .action(lazily(tableCommands, "deleteRow"));
  tables
    .command("register")
    .description("print every change to the tables, with who made it and when")
    .argument("[name]")
    .action(lazily(tableCommands, "printRegister"));

  const approvals = program
    .command("approvals")
    .description("list and decide what waits for a second person");
  const approvalCommands = () => import("./commands/approvals.ts");
  approvals
    .command("list")
    .description("show what waits, and who entered it")
    .addOption(json())
    .action(lazily(approvalCommands, "list"));
  approvals
    .command("show")
    .description("show one, with every payment of a schedule")
    .argument("<id>")
    .addOption(json())
    .action(lazily(approvalCommands, "show"));
  approvals
    .command("approve")
    .description("approve one, as the user whose token is in FUNDLINE_TOKEN")
    .argument("<id>")
    .addOption(json())
    .action(lazily(approvalCommands, "decide"));
  approvals
    .command("reject")
    .description("reject one, or strike one payment from a schedule")
    .argument("<id>")
    .requiredOption("--reason <text>", "why, for the record")
    .option("--payment <N>", "strike only this payment")
    .addOption(json())
    .action(lazily(approvalCommands, "decide"));

  const recycle = program.command("recycle").description("list and correct the error recycle file");
  const recycleCommands = () => import("./commands/recycle.ts");
  recycle
    .command("list")
    .description("show what waits, and why")
    .argument("[batch]")
    .addOption(json())
    .action(lazily(recycleCommands, "list"));
  recycle
    .command("change")
    .description("change a waiting transaction or its batch header, and run a cycle")
    .argument("<batch>")
    .argument("<line>", 'its line in its file, or "header"')
    .argument("<field=value...>", "such as amount=950.00; an empty value blanks the field")
    .addOption(date())
    .addOption(json())
    .action(lazily(recycleCommands, "change"));
  recycle
    .command("delete")
    .description("delete waiting transactions, and run a cycle")
    .argument("<batch>")
    .argument("<line...>", 'their lines in their file, or "all"')
    .addOption(date())
    .addOption(json())
    .action(lazily(recycleCommands, "remove"));
  recycle
    .command("release")
    .description("let through transactions or payments that wait for a person, and run a cycle")
    .argument("<batch>")
    .argument("<line...>", 'their lines in their file, or "all"')
    .requiredOption("--reason <text>", "why they are sound; it is recorded with your name")
    .addOption(date())
    .addOption(json())
    .action(lazily(recycleCommands, "release"));

  program
    .command("explain")
    .description("say what a message code means and how to clear it")
    .argument("[code]", "without one, every code")
    .addOption(json())
    .action(lazily(() => import("./commands/explain.ts"), "explain"));

  program.commandsGroup("Operations:");
  program
    .command("verify")
    .description("rebuild the balances from the journal, and check the hash chain and tie points")
    .addOption(json())
    .action(lazily(() => import("./commands/verify.ts"), "verify"));
  program
    .command("backup")
    .description("write the books as they stand to one file; workers need not stop")
    .argument("<file>")
    .action(lazily(() => import("./commands/backup.ts"), "backup"));
  program
    .command("restore")
    .description("fill empty books from a backup, wholly or not at all")
    .argument("<file>")
    .option("--replace", "discard what the books hold")
    .option("--hold-payments", "even if they delivered payments that the backup lacks: those wait")
    .option("--forget-payments", "pay all that the backup shows as unpaid, even if it has gone")
    .action(lazily(() => import("./commands/backup.ts"), "restoreBackup"));
  program
    .command("status")
    .description("show the books, the work that waits, and the workers")
    .addOption(json())
    .action(lazily(() => import("./commands/status.ts"), "status"));
  program
    .command("retry")
    .description("try again a submission that was set aside")
    .argument("<submission>", "its number, from `fundline status`")
    .addOption(date())
    .addOption(json())
    .action(lazily(() => import("./commands/process.ts"), "retry"));

  const outboxCommands = () => import("./commands/outbox.ts");
  const outbox = program
    .command("outbox")
    .description("decide where payment files go, and whether");
  outbox
    .command("adopt")
    .description("send payment files to this home's outbox from now on")
    .action(lazily(outboxCommands, "adopt"));
  for (const [name, description] of [
    ["send", "deliver a payment file that waits for a person, since it never left"],
    ["sent", "count such a file as delivered, since Treasury has had it"],
  ] as const)
    outbox
      .command(name)
      .description(description)
      .argument("<file>", "as `fundline status` names it")
      .requiredOption("--reason <text>", "how you know; it is recorded with your name")
      .action(lazily(outboxCommands, name));

  const users = program.command("users").description("manage who may use the console and the API");
  const user = (
    name: "add" | "set" | "invite" | "disable" | "enable" | "token" | "revoke",
    description: string,
  ) =>
    users
      .command(name)
      .description(description)
      .argument("<name>")
      .action(lazily(() => import("./commands/users.ts"), name));
  for (const command of [
    user("add", "add a user, and print a one-time link to choose a password"),
    user("set", "change a user's role, office or access to cases"),
  ]) {
    command
      .addOption(
        new Option("--role <role>", "a new user is a viewer").choices([
          "viewer",
          "accountant",
          "controller",
          "operator",
          "case-worker",
        ]),
      )
      .option("--office <office>", "H, or a region such as 05; a new user's is H")
      .option("--approver", "may give the second approval")
      .option("--no-approver", "may not")
      .option("--cases", "may see fair-housing cases")
      .option("--no-cases", "may not");
  }
  user("invite", "print a new one-time link to choose a password");
  user("disable", "shut a user out, and end their sessions and tokens");
  user("enable", "let a disabled user in again");
  user("token", "print a new API token")
    .option("--label <label>", "what it is for")
    .option("--days <N>", "how long it lasts (default: 90)");
  user("revoke", "revoke a user's API tokens").option(
    "--label <label>",
    "only those with this label",
  );
  users
    .command("list")
    .description("name the users")
    .action(lazily(() => import("./commands/users.ts"), "list"));
  users
    .command("history")
    .description("show every change to the users")
    .action(lazily(() => import("./commands/users.ts"), "history"));

  const services = () => import("./commands/serve.ts");
  program
    .command("serve")
    .description("run every service, the inbox, the schedules and the console, until stopped")
    .addOption(port())
    .action(lazily(services, "serve"));
  program
    .command("worker")
    .description("run one service, until stopped")
    .addArgument(stage())
    .addOption(port())
    .action(lazily(services, "worker"));
  program
    .command("migrate")
    .description("bring the database up to date, and exit")
    .action(lazily(services, "migrate"));
  program
    .command("health")
    .description(
      "exit 0 if this host's worker for a service is alive and, for intake, is taking files",
    )
    .addArgument(stage())
    .action(lazily(() => import("./commands/health.ts"), "health"));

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
