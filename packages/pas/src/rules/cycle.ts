import type { Day, Status } from "@fundline/shared";
import { type Finding, isFatal } from "../catalogue/index.ts";
import { isHeader, outOfBalance, type WholeBatch } from "../input/control-totals.ts";
import { type ChunkFindings, editTransaction, unknownTac } from "../input/edit.ts";
import type { Entered } from "../input/entered.ts";
import type { ChunkBody } from "../input/split.ts";
import { isFinancial, readTransaction, type Transaction } from "../input/transaction.ts";
import type { Tables } from "../tables/tables.ts";
import { decideAddress } from "./addresses.ts";
import { type Arrival, type Batch, isForeign, openBatch, whyDropped } from "./batches.ts";
import type { Books } from "./books.ts";
import { decideFinancial } from "./decide.ts";
import { hold, release, type Waiting } from "./recycle-file.ts";
import { type Effect, NOTHING } from "./rule.ts";

/** A line that has been read and edited, and waits to be decided. */
export interface Item {
  readonly line: number;
  readonly entered: Entered;
  /** Undefined for a batch header or an unknown TAC. */
  readonly transaction: Transaction | undefined;
  readonly edits: readonly Finding[];
}

export interface NewItem extends Item {
  readonly ordinal: number;
}

export interface RetriedItem extends Item {
  readonly waiting: Waiting;
}

export interface Verdict {
  readonly item: Item;
  readonly batch: Batch;
  /** `header` for a batch header, which is no transaction. */
  readonly status: Status | "header";
  readonly findings: readonly Finding[];
  readonly effects: readonly Effect[];
}

export function newItems(
  body: ChunkBody,
  findings: ChunkFindings,
  tables: Tables,
  today: Day,
): NewItem[] {
  return body.map(([line, ordinal, entered]) => ({
    line,
    ordinal,
    entered,
    transaction: readTransaction(entered, tables, today),
    edits: findings[line] ?? NOTHING,
  }));
}

/** The edits are made afresh, since the tables or the transaction may have changed. */
export function retriedItem(waiting: Waiting, tables: Tables): RetriedItem {
  const { line, entered, batch } = waiting;
  const transaction = readTransaction(entered, tables, batch.arrivedOn);
  const edits = transaction
    ? editTransaction(transaction, tables, batch.senderOffice)
    : [unknownTac(entered, tables)];
  return { line, entered, transaction, edits, waiting };
}

/** The first step of a cycle: new input, in the order that it arrived. */
export function takeIn(
  books: Books,
  arrival: Arrival,
  wholeBatches: ReadonlyMap<number, WholeBatch>,
  items: readonly NewItem[],
): Verdict[] {
  let batch: Batch | undefined;
  return items.map((item) => {
    const whole = wholeBatches.get(item.ordinal);
    if (!whole) throw new Error(`line ${item.line} is in no batch`);
    if (batch?.ordinal !== item.ordinal) batch = openBatch(books, arrival, whole);

    if (!item.transaction && isHeader(item.entered)) return verdict(item, batch, "header", NOTHING);
    if (isForeign(batch.number, batch.senderOffice))
      return verdict(item, batch, "rejected", item.edits);
    if (batch.state === "dropped")
      return verdict(item, batch, "dropped", [whyDropped(books, arrival, batch)]);
    const decided = decide(books, batch, item);
    if (decided.status === "recycled") {
      hold(books, {
        batch,
        line: item.line,
        entered: item.entered,
        findings: decided.findings,
        cycleId: books.cycleId,
      });
    }
    return decided;
  });
}

/** The second step: each waiting transaction is tried once. */
export function retry(books: Books, items: readonly RetriedItem[]): Verdict[] {
  return items.map((item) => {
    const { waiting } = item;
    const decided = decide(books, waiting.batch, item);
    if (decided.status === "posted") release(books, waiting);
    else if (JSON.stringify(decided.findings) !== JSON.stringify(waiting.findings))
      hold(books, { ...waiting, findings: decided.findings });
    return decided;
  });
}

function decide(books: Books, batch: Batch, item: Item): Verdict {
  const { transaction, line } = item;
  if (!transaction) return verdict(item, batch, "rejected", item.edits);
  const imbalance =
    batch.state === "out-of-balance" &&
    outOfBalance(batch.header, batch.computed, batch.needsHeader);
  const edits = imbalance ? [imbalance, ...item.edits] : item.edits;

  if (!isFinancial(transaction.tac)) {
    const findings = edits.some(isFatal) ? edits : decideAddress(transaction, books);
    return verdict(item, batch, findings.some(isFatal) ? "rejected" : "posted", findings);
  }
  const { findings, effects } = decideFinancial(
    transaction,
    edits,
    { submissionId: batch.submissionId, line },
    books,
  );
  return verdict(item, batch, effects ? "posted" : "recycled", findings, effects);
}

function verdict(
  item: Item,
  batch: Batch,
  status: Verdict["status"],
  findings: readonly Finding[],
  effects: readonly Effect[] = NOTHING,
): Verdict {
  return { item, batch, status, findings, effects };
}
