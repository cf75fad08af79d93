import { readFileSync } from "node:fs";
import { counted } from "@fundline/shared";
import { Command, InvalidArgumentError, Option } from "commander";
import { DRIVERS, type DriverName, startDriver } from "./drivers/drivers.ts";
import { type Life, live, shrinkLife } from "./life.ts";
import { readScript, scriptText } from "./script.ts";
import { simulate } from "./simulate.ts";

interface Options {
  readonly seed: number;
  readonly steps?: number;
  readonly minutes?: number;
  readonly driver: DriverName;
  readonly replay?: string;
}

function wholeNumber(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a whole number of up to nine digits.");
}

const options = new Command("npm run simulate --")
  .description("Run a careless office against a stand-in Treasury, until a payment rule breaks.")
  .option("--seed <N>", "the first life's seed; each later life takes the next", wholeNumber, 1)
  .option("--steps <N>", "stop after this many steps", wholeNumber)
  .option("--minutes <N>", "stop after this long (default: 1, without --steps)", wholeNumber)
  .addOption(
    new Option("--driver <name>", "where the books are kept").choices(DRIVERS).default("postgres"),
  )
  .option("--replay <file>", "take the steps of a script that an earlier run printed")
  .parse()
  .opts<Options>();

const print = (...lines: string[]) => console.log(lines.join("\n"));

function printBreach({ steps, breach }: Life): void {
  print(`${scriptText(steps)}# BROKEN, ${breach?.rule}: ${breach?.message}`);
  process.exitCode = 1;
}

const { open, stop } = await startDriver(options.driver);

async function replay(file: string): Promise<void> {
  const script = readScript(readFileSync(file, "utf8"));
  const life = await live(open, () => script);
  if (life.breach) printBreach(life);
  else print(`Every rule held for ${counted(script.length, "step")}.`);
}

async function search(): Promise<void> {
  const minutes = options.minutes ?? (options.steps === undefined ? 1 : undefined);
  const { steps, lives, tally, broken } = await simulate(open, { ...options, minutes });
  const extent = `${counted(steps, "step")} in ${counted(lives, "life", "lives")}`;
  if (!broken) return print(...tally.lines(), `Every rule held for ${extent}.`);
  print(`# After ${extent}, seed ${broken.seed} broke ${broken.breach?.rule}. Shrinking it.`);
  printBreach(await shrinkLife(open, broken));
}

try {
  await (options.replay ? replay(options.replay) : search());
} finally {
  await stop();
}
