import { Argument, type Command, Option } from "commander";
import { date, json, type Lazily } from "./common-options.ts";

const FILES = "PAS batches, voucher transmissions or cases";

export function addPosting(program: Command, lazily: Lazily): void {
  program.commandsGroup("Posting, paying and closing:");
  program
    .command("process")
    .description("post these files, in this order, as one update cycle")
    .argument("<file...>", FILES)
    .option("--history", "they were done elsewhere: post them, and pay none of them")
    .addOption(date())
    .addOption(json())
    .action(lazily(() => import("../commands/process.ts"), "processFiles"));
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
    .action(lazily(() => import("../commands/check.ts"), "check"));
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
    .action(lazily(() => import("../commands/run.ts"), "run"));
  program
    .command("reconcile")
    .description("hold Treasury's confirmations against the schedules, and list what differs")
    .argument("<file>", "a spreadsheet of date, schedule and amount")
    .option("--final", "confirm the schedules that agree")
    .addOption(date())
    .addOption(json())
    .action(lazily(() => import("../commands/reconcile.ts"), "reconcile"));
  program
    .command("runs")
    .description("show when each routine runs next, and the latest runs")
    .addOption(json())
    .action(lazily(() => import("../commands/run.ts"), "runs"));
}
