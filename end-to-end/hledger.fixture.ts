import { execFileSync, spawnSync } from "node:child_process";
import { parse } from "csv-parse/sync";
import { expect } from "vitest";

export const hledgerAvailable = spawnSync("hledger", ["--version"]).status === 0;

/** Throws unless hledger accepts the journal, with its declarations and assertions. */
export function hledger(journal: string, ...words: string[]): string {
  return execFileSync("hledger", ["--strict", "-f", "-", ...words], {
    input: journal,
    encoding: "utf8",
    env: { PATH: process.env.PATH, LC_ALL: "C" },
    maxBuffer: 1 << 26,
    stdio: "pipe",
  });
}

/** `ledger` is the rows of `export ledger`. */
export function expectSameBalances(journal: string, ledger: Record<string, string>[]): void {
  const theirs = parse(hledger(journal, "balance", "--flat", "--no-total", "-O", "csv")).slice(1);
  const ours = ledger
    .filter(({ debit, credit }) => debit !== credit)
    .map(({ fund, account, debit, credit }) => [
      `${fund}:${account}`,
      `${debit === "0.00" ? `-${credit}` : debit} USD`,
    ]);
  expect(ours.length).toBeGreaterThan(3);
  expect(Object.fromEntries(theirs)).toEqual(Object.fromEntries(ours));
}
