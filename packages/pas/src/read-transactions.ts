import { type Day, type Input, UnreadableInput } from "@fundline/shared";
import { readKey } from "./cards/entered.ts";
import { BATCH_HEADER } from "./cards/layouts.ts";
import { enteredLines } from "./input/split.ts";
import { readTransaction } from "./input/transaction.ts";
import { defaultTables } from "./subjects.ts";
import type { Card } from "./write-cards.ts";

export interface ReadLine {
  readonly line: number;
  readonly batch: string;
  readonly card: Card;
  readonly unreadable: readonly { readonly field: string; readonly problem: string }[];
}

const UNKNOWN_TAC = { field: "tac", problem: "it is not a standard TAC with one of its suffixes" };

/** A file's transactions as the standard TAC table lays them out, with no edit made. */
export async function* readTransactions(input: Input, today: Day): AsyncIterable<ReadLine> {
  const pages = await enteredLines(input);
  if (!pages) throw new UnreadableInput("it holds neither PAS cards nor a PAS spreadsheet");
  const tables = defaultTables();
  for await (const page of pages) {
    for (const { line, entered } of page) {
      const { batch, tac, modifier } = readKey(entered);
      if (tac === BATCH_HEADER) continue;
      const { values, unreadable = [UNKNOWN_TAC] } = readTransaction(entered, tables, today) ?? {};
      yield { line, batch, card: { tac: tac + modifier, ...values }, unreadable };
    }
  }
}
