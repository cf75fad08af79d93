import { type Cents, type Day, dollars } from "@fundline/shared";
import { type Entered, locate, readFields, readKey } from "../cards/entered.ts";
import type { Finding } from "../cards/findings.ts";
import { BATCH_HEADER, GROUP_CONTROL, HEADER_LAYOUT } from "../cards/layouts.ts";
import type { Transaction } from "./transaction.ts";

/** The three check sums of PAS 7-2a. The count includes the header. */
export interface Totals {
  count: number;
  amount: Cents;
  amount2: Cents;
}

export interface Header {
  readonly line: number;
  readonly entered: Entered;
}

/** What one chunk holds of a batch. Amounts are digits, since this is stored as JSON. */
export interface BatchPart {
  readonly ordinal: number;
  readonly number: string;
  readonly onCards: boolean;
  readonly header: Header | undefined;
  readonly count: number;
  readonly amount: string;
  readonly amount2: string;
}

export interface WholeBatch {
  readonly ordinal: number;
  readonly number: string;
  readonly onCards: boolean;
  header: Header | undefined;
  readonly computed: Totals;
}

export function isHeader(entered: Entered): boolean {
  return readKey(entered).tac === BATCH_HEADER;
}

/** A line with an unknown TAC is in the count but not the amounts (PAS 7-5a(1)). */
export function addToTotals(
  totals: Totals,
  transaction: Transaction | undefined,
  sign: 1 | -1 = 1,
): void {
  totals.count += sign;
  if (!transaction) return;
  const { amount, values } = transaction;
  totals.amount += sign > 0 ? amount : -amount;
  if (values.amount_2) totals.amount2 += BigInt(sign) * values.amount_2;
}

/** Puts each batch of a file together from its parts, by ordinal. */
export function wholeBatches(chunks: readonly (readonly BatchPart[])[]): Map<number, WholeBatch> {
  const batches = new Map<number, WholeBatch>();
  for (const { ordinal, number, onCards, header, count, amount, amount2 } of chunks.flat()) {
    const batch = batches.get(ordinal) ?? {
      ordinal,
      number,
      onCards,
      header,
      computed: { count: 0, amount: 0n, amount2: 0n },
    };
    batches.set(ordinal, batch);
    batch.header ??= header;
    batch.computed.count += count;
    batch.computed.amount += BigInt(amount);
    batch.computed.amount2 += BigInt(amount2);
  }
  return batches;
}

/** A header has no date, so any will do for reading it. */
const ANY_DAY: Day = "2000-01-01";

export function enteredTotals({ entered }: Header): Totals {
  const { values } = readFields(entered, HEADER_LAYOUT, ANY_DAY);
  return {
    count: Number(values.count ?? 0),
    amount: values.amount ?? 0n,
    amount2: values.amount_2 ?? 0n,
  };
}

/** 104, if the batch does not agree with its header (PAS 7-2b). */
export function outOfBalance(
  header: Header | undefined,
  computed: Totals,
  needsHeader: boolean,
): Finding | undefined {
  if (!header)
    return needsHeader ? { code: "104", detail: "the batch has no header (TAC 000)" } : undefined;
  const [bad] = readFields(header.entered, HEADER_LAYOUT, ANY_DAY).unreadable;
  if (bad) {
    const { columns, found } = locate(header.entered, HEADER_LAYOUT, bad.field);
    const place = columns ? `${bad.field} (columns ${columns})` : bad.field;
    return { code: "104", detail: `the header's ${place} holds "${found}": ${bad.problem}` };
  }
  const entered = enteredTotals(header);
  const differences = [
    entered.count !== computed.count &&
      `count ${entered.count} entered, ${computed.count} computed (the header counts as one)`,
    entered.amount !== computed.amount &&
      `amount ${dollars(entered.amount)} entered, ${dollars(computed.amount)} computed`,
    entered.amount2 !== computed.amount2 &&
      `second amount ${dollars(entered.amount2)} entered, ${dollars(computed.amount2)} computed`,
  ].filter(Boolean);
  return differences.length > 0 ? { code: "104", detail: differences.join("; ") } : undefined;
}

/** Whether a file's last batch has fewer lines than its header promises, or its last group than its control row. */
export async function lastBatchIsShort(pages: AsyncIterable<readonly Header[]>): Promise<boolean> {
  // In a spreadsheet a header may follow its rows, as a total does.
  const unheaded = new Map<string, number>();
  let headed: string | undefined;
  let owed = 0;
  let owedToGroup = 0;
  for await (const page of pages) {
    for (const line of page) {
      const { batch, tac } = readKey(line.entered);
      const isRow = typeof line.entered !== "string";
      const before = unheaded.get(batch) ?? 0;
      if (tac === BATCH_HEADER) {
        [headed, owed] = [batch, enteredTotals(line).count - 1 - before];
        unheaded.delete(batch);
      } else if (batch === headed || !isRow) owed--;
      else unheaded.set(batch, before + 1);
      // A card's count stands in other columns, and its batch's header covers the group.
      owedToGroup = tac === GROUP_CONTROL && isRow ? enteredTotals(line).count : owedToGroup - 1;
    }
  }
  return owed > 0 || owedToGroup > 0;
}
