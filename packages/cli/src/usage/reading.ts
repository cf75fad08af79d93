import { type Command, Option } from "commander";
import { FILTER_FLAGS } from "../report-flags.ts";
import { json, type Lazily } from "./common-options.ts";

export function addReading(program: Command, lazily: Lazily): void {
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
    .action(lazily(() => import("../commands/report.ts"), "report"));
  for (const name of FILTER_FLAGS) report.option(`--${name} <code>`, `only this ${name}`);

  program
    .command("export")
    .description(
      "print projects, funding, ledger, journal, recycle, payments, lapsed, vouchers, cases, audit or a DATA Act file as CSV, or the ledger for hledger",
    )
    .argument("<name>")
    .option("--month <YYYY-MM>", "for data-act-a, -b, -c and -gaps (default: the current month)")
    .action(lazily(() => import("../commands/export.ts"), "exportRows"));

  program
    .command("original")
    .description("write an input file, byte for byte as it came, to standard output")
    .argument("<id>", "its number, which ends the address of its page in the console")
    .action(lazily(() => import("../commands/original.ts"), "printOriginal"));
}
