import { Argument, type Command } from "commander";
import { type Lazily, port } from "./common-options.ts";

const stage = () =>
  new Argument("<service>", "the service").choices([
    "intake",
    "edit",
    "update",
    "reports",
    "console",
  ]);

export function addServices(program: Command, lazily: Lazily): void {
  const services = () => import("../commands/serve.ts");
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
    .action(lazily(() => import("../commands/health.ts"), "health"));
}
