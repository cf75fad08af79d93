import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { counted } from "@fundline/shared";
import { Command, InvalidArgumentError, Option } from "commander";
import { type Plan, runDisturbed } from "./disturbed.ts";
import { differences, type Results, sparedByRestores } from "./results.ts";
import { writeScript } from "./script.ts";
import { tableOfStrikes, whatWasCompared } from "./summary.ts";
import { runUndisturbed } from "./undisturbed.ts";

const PROBLEMS_SHOWN = 20;

const between = (least: number, most: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
};

const plan = new Command("npm run chaos --")
  .description(
    "Run one script with and without faults, and compare what Treasury was sent and the books.",
  )
  .option("--seed <N>", "decides the input and the faults", between(0, 2 ** 32), 1)
  .option("--faults <N>", "how many faults", between(0, 1000), 20)
  .option("--months <N>", "how many months of work come before year-end", between(1, 12), 6)
  .option("--no-restores", "leave restores out, so that every file can be compared")
  .addOption(
    new Option("--queues <backend>", "where the jobs are kept")
      .choices(["postgres", "redis"])
      .default("redis"),
  )
  .parse()
  .opts<Plan & { months: number }>();

const print = (...lines: string[]) => console.log(lines.join("\n"));

async function findProblems(folder: string): Promise<string[]> {
  const script = writeScript(join(folder, "input"), plan.seed, plan.months);
  const commands = counted(script.tables.length + script.work.length, "command");
  print(`Seed ${plan.seed}: ${commands}, first undisturbed in one process`);
  const expected = await runUndisturbed(folder, script);
  print(
    `Then on worker processes, with ${counted(plan.faults, "fault")} and ${plan.queues} queues`,
  );
  const { results, strikes, inboxStrikes, crashes, held, released } = await runDisturbed(
    folder,
    script,
    plan,
  );
  const restored = strikes.some(({ fault }) => fault === "restore");
  const compared = (all: Results) => (restored ? sparedByRestores(all) : all);
  print("", ...tableOfStrikes(strikes), "", ...whatWasCompared(compared(expected)));
  if (restored)
    print(
      `Restores held ${counted(held, "payment")}; Treasury had had all but ${released}, which were released.`,
    );
  print(
    `Last, ${script.drops.length} senders paused in the inbox, with ${counted(inboxStrikes, "more fault")}.`,
  );
  if (strikes.length < plan.faults)
    print(
      `The work ended after ${counted(strikes.length, "fault")}. More --months make room for more.`,
    );
  const untried = plan.faults > 0 && strikes.length === 0 ? ["no fault landed"] : [];
  return [...untried, ...crashes, ...differences(compared(expected), compared(results))];
}

const folder = mkdtempSync(join(tmpdir(), "fundline-chaos-"));
const problems = await findProblems(folder).catch((error: unknown) => [String(error)]);
if (problems.length === 0) {
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  print(`No difference, and both sets of books verify (${Math.round(process.uptime())} s).`);
} else {
  print(
    ...problems.slice(0, PROBLEMS_SHOWN),
    `FAILED with ${counted(problems.length, "problem")}. The books and logs are in ${folder}`,
  );
  process.exitCode = 1;
}
