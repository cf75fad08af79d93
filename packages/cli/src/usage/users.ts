import { type Command, Option } from "commander";
import type { Lazily } from "./common-options.ts";

export function addUsers(program: Command, lazily: Lazily): void {
  const users = program.command("users").description("manage who may use the console and the API");
  const user = (
    name: "add" | "set" | "invite" | "disable" | "enable" | "token" | "revoke",
    description: string,
  ) =>
    users
      .command(name)
      .description(description)
      .argument("<name>")
      .action(lazily(() => import("../commands/users.ts"), name));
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
    .action(lazily(() => import("../commands/users.ts"), "list"));
  users
    .command("history")
    .description("show every change to the users")
    .action(lazily(() => import("../commands/users.ts"), "history"));
}
