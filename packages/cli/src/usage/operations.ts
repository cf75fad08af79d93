import type { Command } from "commander";
import { date, json, type Lazily } from "./common-options.ts";

export function addOperations(program: Command, lazily: Lazily): void {
  program.commandsGroup("Operations:");
  program
    .command("verify")
    .description("rebuild the balances from the journal, and check the hash chain and tie points")
    .addOption(json())
    .action(lazily(() => import("../commands/verify.ts"), "verify"));
  program
    .command("backup")
    .description("write the books as they stand to one file; workers need not stop")
    .argument("<file>")
    .action(lazily(() => import("../commands/backup.ts"), "backup"));
  program
    .command("restore")
    .description("fill empty books from a backup, wholly or not at all")
    .argument("<file>")
    .option("--replace", "discard what the books hold")
    .option("--hold-payments", "even if they delivered payments that the backup lacks: those wait")
    .option("--forget-payments", "pay all that the backup shows as unpaid, even if it has gone")
    .action(lazily(() => import("../commands/backup.ts"), "restoreBackup"));
  program
    .command("status")
    .description("show the books, the work that waits, and the workers")
    .addOption(json())
    .action(lazily(() => import("../commands/status.ts"), "status"));
  program
    .command("retry")
    .description("try again a submission that was set aside")
    .argument("<submission>", "its number, from `fundline status`")
    .addOption(date())
    .addOption(json())
    .action(lazily(() => import("../commands/process.ts"), "retry"));

  const outboxCommands = () => import("../commands/outbox.ts");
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
}
