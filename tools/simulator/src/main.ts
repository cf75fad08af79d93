import { register } from "node:module";
import { Command, InvalidArgumentError, Option } from "commander";
import { removeInTurn } from "./removals/in-turn.ts";
import { REMOVALS } from "./removals/removals.ts";
import type { Orders } from "./carry-out.ts";

function wholeNumber(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a whole number of up to nine digits.");
}

const { without, ...orders } = new Command("npm run simulate --")
  .description("Run a careless office against a stand-in Treasury, until a payment rule breaks.")
  .option("--seed <N>", "the first life's seed; each later life takes the next", wholeNumber, 1)
  .option("--steps <N>", "stop after this many steps", wholeNumber)
  .option("--minutes <N>", "stop after this long (default: 1, without --steps)", wholeNumber)
  .addOption(
    new Option("--driver <name>", "where the books are kept")
      .choices(["memory", "postgres", "both", "two-person", "one-person"])
      .default("memory"),
  )
  .option("--no-shrink", "print the whole life that broke a rule")
  .option("--replay <file>", "take the steps of a script that an earlier run printed")
  .addOption(
    new Option(
      "--without <part>",
      "take a part of a rule out of the product, or each in turn",
    ).choices(["each", ...Object.keys(REMOVALS)]),
  )
  .parse()
  .opts<Orders & { without?: string }>();

if (without === "each") {
  process.exitCode = Number(removeInTurn(process.argv.slice(2), console.log).length > 0);
} else {
  // The product is loaded only once the loader is in place.
  if (without) register("./removals/loader.js", import.meta.url, { data: REMOVALS[without] });
  // A crash or a stuck payment would show only that the cut is clumsy, not that its rule is watched.
  const { carryOut } = await import("./carry-out.ts");
  process.exitCode = Number(
    !(await carryOut({ ...orders, rulesOnly: without !== undefined }, console.log)),
  );
}
