import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Collected, filesIn } from "./collector.ts";
import type { Operator } from "./operator.ts";
import { paymentsIn } from "./treasury.ts";

/** What a run came to: the text of each thing, by its kind and its name. */
export type Results = Readonly<
  Record<"payment" | "export" | "payment file" | "report", ReadonlyMap<string, string>>
>;

const EXPORTS = ["projects", "funding", "ledger", "journal", "recycle", "vouchers", "cases"];

/** The MAT records of a response and the listings of a case run bear the time of day. */
const TIMED = /\.mat$|\/cases-\d+\//;

async function outputOf(operator: Operator, ...step: string[]): Promise<string> {
  const { status, output } = await operator.give(step);
  if (status !== 0) throw new Error(`\`${step.join(" ")}\` exited ${status}\n${output}`);
  return output;
}

/** Files from the inbox make other cycles and registers, so only the balances are compared. */
export async function withLastBalances(operator: Operator, results: Results): Promise<Results> {
  await outputOf(operator, "verify");
  const projects = await outputOf(operator, "export", "projects");
  if (projects === results.export.get("projects")) throw new Error("the last files posted nothing");
  return { ...results, export: new Map(results.export).set("projects after the inbox", projects) };
}

/** Fails unless the books verify. */
export async function readResults(
  operator: Operator,
  home: string,
  collected: Collected,
): Promise<Results> {
  await outputOf(operator, "verify");
  const exports = new Map<string, string>();
  for (const name of EXPORTS) exports.set(name, await outputOf(operator, "export", name));
  const outbox = join(home, "outbox");
  const reports = filesIn(outbox)
    .filter((path) => !TIMED.test(path))
    .map((path) => [path, readFileSync(join(outbox, path), "utf8")] as const);
  const payment = paymentsIn(collected.map(([, text]) => text));
  return { payment, export: exports, "payment file": new Map(collected), report: new Map(reports) };
}

/** Restored books hold what they lost, so their schedules differ, and all that shows those. */
export function sparedByRestores(results: Results): Results {
  const spared = [...results.export].filter(([name]) => /^(projects|funding|cases)/.test(name));
  return { ...results, export: new Map(spared), "payment file": new Map(), report: new Map() };
}

export function differences(expected: Results, found: Results): string[] {
  return (Object.keys(expected) as (keyof Results)[]).flatMap((kind) =>
    [...new Set([...expected[kind].keys(), ...found[kind].keys()])].flatMap((name) => {
      const difference = differenceOf(expected[kind].get(name), found[kind].get(name));
      return difference ? `${kind} ${name} ${difference}` : [];
    }),
  );
}

function differenceOf(expected: string | undefined, found: string | undefined): string | undefined {
  if (expected === found) return undefined;
  if (found === undefined) return "is missing";
  if (expected === undefined) return "should not be there";
  const [wanted, given] = [expected.split("\n"), found.split("\n")];
  let at = 0;
  while (wanted[at] === given[at]) at++;
  const show = (line = "") => line.trimEnd() || "(nothing)";
  return `differs at line ${at + 1}\n  expected ${show(wanted[at])}\n  found    ${show(given[at])}`;
}
