import { type Command, Option } from "commander";
import { json, type Lazily, port } from "./common-options.ts";

export function addBeginning(program: Command, lazily: Lazily): void {
  program.commandsGroup("To see it work:");
  program
    .command("demo")
    .description("run a sample agency in a home of its own")
    .option("--serve", "then open the console on it, until stopped")
    .addOption(port())
    .action(lazily(() => import("../demo/demo.ts"), "demo"));

  program.commandsGroup("Beginning:");
  const agencyCommands = () => import("../commands/agency.ts");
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
    .action(lazily(() => import("../commands/open.ts"), "open"));
}
