import type { Command } from "commander";
import { date, json, type Lazily } from "./common-options.ts";

const TABLE = "such as programs; `fundline tables list` names them";

export function addCorrections(program: Command, lazily: Lazily): void {
  program.commandsGroup("Tables and corrections:");
  const tables = program
    .command("tables")
    .description("load, list and change the reference tables");
  const tableCommands = () => import("../commands/tables.ts");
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
  const approvalCommands = () => import("../commands/approvals.ts");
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
  const recycleCommands = () => import("../commands/recycle.ts");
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
    .action(lazily(() => import("../commands/explain.ts"), "explain"));
}
