import type { Day } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import { decideFinancial } from "../../books/rules/decide.ts";
import { asHistory } from "../../books/rules/history.ts";
import { locate } from "../../books/rules/locate.ts";
import { NOTHING } from "../../books/rules/rule.ts";
import { readKey } from "../../cards/entered.ts";
import type { Finding } from "../../cards/findings.ts";
import { isHeader, outOfBalance, type WholeBatch } from "../../input/control-totals.ts";
import { type ChunkFindings, editTransaction, unknownTac } from "../../input/edit.ts";
import { continuesGroup, isGrouped } from "../../input/groups.ts";
import type { ChunkBody } from "../../input/split.ts";
import { isFinancial, readTransaction, type Transaction } from "../../input/transaction.ts";
import { numbered, type Sent, wasGivenBatch } from "../../input/unnumbered.ts";
import { decideGroup } from "../../payments/rules/groups.ts";
import {
  type Arrival,
  type Batch,
  isForeign,
  openBatch,
  whyDropped,
} from "../../recycle/rules/batches.ts";
import { correct, correctionIn } from "../../recycle/rules/corrections.ts";
import { clear, hold, type Waiting } from "../../recycle/rules/recycle-file.ts";
import { overtaken } from "../../recycle/rules/still-meant.ts";
import {
  type Item,
  type NewItem,
  type RetriedItem,
  type Verdict,
  verdict,
} from "../../recycle/rules/verdict.ts";
import type { Tables } from "../../tables/tables.ts";

export function newItems(
  body: ChunkBody,
  findings: ChunkFindings,
  tables: Tables,
  today: Day,
  sent: Sent = {},
): NewItem[] {
  return body.map(([line, ordinal, given]) => {
    const entered = numbered(given, ordinal, tables, sent);
    const transaction = readTransaction(entered, tables, today);
    return { line, ordinal, entered, transaction, edits: findings[line] ?? NOTHING };
  });
}

/** A row's batch as the writer numbers it, which the edits could not know. */
export function batchOf({ entered }: NewItem, whole: WholeBatch): WholeBatch & { given?: boolean } {
  return wasGivenBatch(entered) ? { ...whole, number: readKey(entered).batch, given: true } : whole;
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

/** The first step of a cycle: new input, in the order that it arrived. Each is decided as it is asked for. */
export function* takeIn(
  books: Books,
  arrival: Arrival,
  wholeBatches: ReadonlyMap<number, WholeBatch>,
  items: readonly NewItem[],
): Iterable<Verdict> {
  let batch: Batch | undefined;
  let opened: WholeBatch | undefined;
  for (const run of runs(items)) {
    const whole = wholeBatches.get(run[0].ordinal);
    if (!whole) throw new Error(`line ${run[0].line} is in no batch`);
    if (!batch || opened !== whole) batch = openBatch(books, arrival, batchOf(run[0], whole));
    opened = whole;

    for (const decided of turnAway(books, arrival, batch, run) ??
      decide(books, batch, located(run, books))) {
      const {
        item: { line, entered },
        findings,
        status,
      } = decided;
      if (status === "recycled")
        hold(books, {
          batch,
          line,
          entered,
          findings,
          cycleId: books.cycleId,
          arrivedAfter: books.lastSeq,
        });
      yield decided;
    }
  }
}

/** The second step: each waiting transaction is tried once. */
export function retry(books: Books, items: readonly RetriedItem[]): Verdict[] {
  return [...runs(items)].flatMap((run) => {
    const tried = located(run, books).map((item) => ifStillMeant(item, books)) as Run;
    const verdicts = decide(books, run[0].waiting.batch, tried);
    for (const [at, { waiting }] of run.entries()) {
      const { status, findings = NOTHING } = verdicts[at] ?? {};
      if (status === "posted") clear(books, waiting);
      else if (JSON.stringify(findings) !== JSON.stringify(waiting.findings))
        hold(books, { ...waiting, findings });
    }
    return verdicts;
  });
}

function ifStillMeant(item: RetriedItem, books: Books): Item {
  const doubts = item.transaction ? overtaken(item.transaction, item.waiting, books) : NOTHING;
  return doubts.length > 0 ? { ...item, edits: [...item.edits, ...doubts] } : item;
}

/** Each line with what the books know of its project filled in. */
function located<Of extends Item>(run: Run<Of>, books: Books): Run<Of> {
  if (typeof run[0].entered === "string") return run;
  return run.map((item) => {
    if (!item.transaction) return item;
    const { transaction, findings } = locate(item.transaction, books);
    return transaction === item.transaction
      ? item
      : { ...item, transaction, edits: [...item.edits, ...findings] };
  }) as Run<Of>;
}

/** What is decided as one: a single line, or a group of disbursements. */
type Run<Of extends Item = Item> = [Of, ...Of[]];

function* runs<Of extends Item>(items: readonly Of[]): Iterable<Run<Of>> {
  let run: Run<Of> | undefined;
  for (const item of items) {
    if (run && continuesGroup(run.at(-1)?.transaction, item.transaction)) run.push(item);
    else {
      if (run) yield run;
      run = [item];
    }
  }
  if (run) yield run;
}

/** The verdicts on lines that never reach the books. */
export function turnAway(
  books: Books,
  arrival: Arrival,
  batch: Batch,
  run: Run,
): Verdict[] | undefined {
  const [first] = run;
  if (!first.transaction && isHeader(first.entered))
    return [verdict(first, batch, "header", NOTHING)];
  if (
    isForeign(batch.number, batch.senderOffice) ||
    (batch.number === "" && typeof first.entered !== "string")
  )
    return run.map((item) => verdict(item, batch, "rejected", item.edits));
  if (batch.state === "dropped")
    return run.map((item) => verdict(item, batch, "dropped", [whyDropped(books, arrival, batch)]));
  return first.transaction ? undefined : [verdict(first, batch, "rejected", first.edits)];
}

/** A line's edits, with its batch's 104 if there is one. */
export function editsIn(batch: Batch, { edits }: Item): readonly Finding[] {
  const imbalance =
    batch.state === "out-of-balance" &&
    outOfBalance(batch.header, batch.computed, batch.needsHeader);
  return imbalance ? [imbalance, ...edits] : edits;
}

/** The edits took it for a payment to be made, since they cannot know what is history. */
function doneElsewhere({ transaction, edits, ...item }: Item): Item {
  return {
    ...item,
    transaction: transaction && asHistory(transaction),
    edits: edits.filter(({ code }) => code !== "271"),
  };
}

function decide(books: Books, batch: Batch, given: Run): Verdict[] {
  const run = batch.history ? (given.map(doneElsewhere) as Run) : given;
  const [first] = run;
  const { transaction } = first;
  // The TAC table has changed under a waiting transaction.
  if (!transaction) return [verdict(first, batch, "recycled", first.edits)];
  if (!isFinancial(transaction.tac)) return [decideOther(books, batch, first, transaction)];

  const source = ({ line, waiting }: Item) => ({
    submissionId: batch.submissionId,
    line,
    requested: batch.requested,
    releasedAfter: waiting?.releasedAfter,
  });
  const decisions = isGrouped(transaction)
    ? decideGroup(
        run.map((item) => ({
          transaction: item.transaction ?? transaction,
          edits: editsIn(batch, item),
          source: source(item),
        })),
        books,
      )
    : [decideFinancial(transaction, editsIn(batch, first), source(first), books)];
  return decisions.map(({ findings, effects }, at) =>
    verdict(run[at] ?? first, batch, effects ? "posted" : "recycled", findings, effects),
  );
}

/** What is not financial is never kept for correction (PAS 7-3d). */
function decideOther(books: Books, batch: Batch, item: Item, t: Transaction): Verdict {
  const edits = editsIn(batch, item);
  if (edits.some(books.tables.isFatal)) return verdict(item, batch, "rejected", edits);
  const action = books.rulebook.actions.get(t.tac.rule);
  const { findings, amendments } = action
    ? { findings: action(t, books, { line: item.line, edits }), amendments: undefined }
    : correct(books, correctionIn(t), t.office?.code ?? "");
  return {
    ...verdict(item, batch, findings.some(books.tables.isFatal) ? "rejected" : "posted", findings),
    amendments,
  };
}
