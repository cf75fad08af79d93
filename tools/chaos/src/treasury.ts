import { dollars } from "@fundline/shared";
import { parse } from "csv-parse/sync";
import { openTreasury } from "../../simulator/dist/treasury/treasury.js";
import type { Step } from "./script.ts";

/** The checks in these files. It throws at one that came twice, or at a file that does not add up. */
function issuedFor(files: readonly string[]) {
  const treasury = openTreasury();
  for (const file of files) treasury.read(file);
  return [...treasury.issued.values()];
}

/** How often each payee was sent each amount, and from which funds. A restore may change its schedule. */
export function paymentsIn(files: readonly string[]): Map<string, string> {
  const times = new Map<string, number>();
  for (const { amount, project, payee, shares } of issuedFor(files)) {
    const funds = shares.map(({ fund }) => fund).join(" and ");
    const name = `of ${dollars(amount)} from ${funds} to ${project} (${Object.values(payee).join(", ")})`;
    times.set(name, (times.get(name) ?? 0) + 1);
  }
  return new Map([...times].map(([name, count]) => [name, `sent ${count} times`]));
}

/** What a person does after a restore: asks Treasury about each held payment, and releases those that it never had. */
export function releasesFor(paymentsExport: string, files: readonly string[], date: string) {
  const had = new Set(issuedFor(files).map(({ project, amount }) => `${project} ${amount}`));
  const held = (parse(paymentsExport, { columns: true }) as Record<string, string>[]).filter(
    ({ waits_for = "" }) => waits_for.includes("restore"),
  );
  const releases = held
    .filter(({ project, amount = "" }) => !had.has(`${project} ${BigInt(amount.replace(".", ""))}`))
    .map(({ batch = "", line = "" }): Step => [
      "recycle",
      "release",
      batch,
      line,
      "--reason",
      "Treasury never had it",
      "--date",
      date,
    ]);
  return { held: held.length, releases };
}
