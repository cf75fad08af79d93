import type { Cents } from "@fundline/shared";
import type { Entry } from "./contract.ts";

// How a transaction's recorded codes are spelt, in the journal and in the record of outcomes.

let lastSpelt = { amount: 0n, digits: "0" };
let lastRead = lastSpelt;

/** One amount recurs many times in a row, and spelling a bigint is slow. */
export function digitsOf(amount: Cents): string {
  if (amount !== lastSpelt.amount) lastSpelt = { amount, digits: amount.toString() };
  return lastSpelt.digits;
}

/** So is reading one. */
export function centsOf(digits: string): Cents {
  if (digits !== lastRead.digits) lastRead = { amount: BigInt(digits), digits };
  return lastRead.amount;
}

export function entriesText(entries: readonly Entry[]): string {
  let text = "";
  for (const { tac, amount } of entries) text += `${text && " "}${tac}:${digitsOf(amount)}`;
  return text;
}

export function readEntries(text: string): Entry[] {
  if (text === "") return [];
  return text.split(" ").map((entry) => {
    const colon = entry.indexOf(":");
    return { tac: entry.slice(0, colon), amount: centsOf(entry.slice(colon + 1)) };
  });
}
