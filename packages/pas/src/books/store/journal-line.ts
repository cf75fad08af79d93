import { createHash, type Hash } from "node:crypto";
import { crc32 } from "node:zlib";
import { COPY_NULL, copyText, toJson } from "@fundline/platform";
import type { Cents } from "@fundline/shared";
import { type BalanceName, type Balances, CHAIN } from "../rules/balances.ts";
import type { JournalRow, Posting } from "../rules/contract.ts";
import { centsOf, digitsOf, entriesText } from "../rules/entries.ts";
import type { Facts, Place } from "../rules/records.ts";

// A journal row as one line of COPY text. The hash chain is over exactly these bytes, and COPY gives
// the same bytes back, so this spelling is part of the stored format.

export const JOURNAL_COLUMNS = [
  "seq",
  "submission_id",
  "line",
  "batch",
  "tac",
  "modifier",
  "fund",
  "allotment",
  "program",
  "region",
  "area",
  "project",
  "document",
  "schedule",
  "amount",
  "effective_on",
  "processed_on",
  "month",
  "entries",
  "postings",
  ...CHAIN,
  "other",
  "facts",
  "details",
  "checksum",
] as const;

const IN_CHAIN: ReadonlySet<string> = new Set(CHAIN);

/** The balances that have no column of their own, or null if there are none. */
export function otherBalances(balances: Balances): Balances | null {
  let other: Balances | null = null;
  for (const name in balances) {
    if (!IN_CHAIN.has(name)) (other ??= {})[name as BalanceName] = balances[name as BalanceName];
  }
  return other;
}

export function readOtherBalances(other: Readonly<Record<string, string>> | null): Balances {
  return other
    ? Object.fromEntries(Object.entries(other).map(([name, amount]) => [name, BigInt(amount)]))
    : {};
}

function postingsText(postings: readonly Posting[]): string {
  let text = "";
  for (const { debit, credit, amount } of postings)
    text += `${text && " "}${debit}/${credit}:${digitsOf(amount)}`;
  return text;
}

const POSTING = /(\d+)\/(\d+):(\d+)/g;

export function readPostings(text: string): Posting[] {
  const postings: Posting[] = [];
  POSTING.lastIndex = 0;
  for (let found; (found = POSTING.exec(text));)
    postings.push({
      debit: found[1] ?? "",
      credit: found[2] ?? "",
      amount: centsOf(found[3] ?? ""),
    });
  return postings;
}

const change = (amount: Cents | undefined) => (amount === undefined ? COPY_NULL : digitsOf(amount));

const json = (value: object | null | undefined) => (value ? copyText(toJson(value)) : COPY_NULL);

/** Codes go in unescaped: the edits allow them no character that COPY treats specially. */
export function journalLine(seq: number, row: JournalRow): string {
  const { place, movement } = row;
  const text = [
    seq,
    row.submissionId,
    row.line,
    row.batch,
    row.tac,
    row.modifier,
    place.fund,
    place.allotment,
    place.program,
    place.region,
    place.area,
    place.project,
    row.document,
    row.schedule,
    digitsOf(row.amount),
    row.effectiveOn,
    row.processedOn,
    row.month,
    entriesText(row.entries),
    postingsText(row.postings),
    change(movement.authorized),
    change(movement.realized),
    change(movement.apportioned),
    change(movement.allotted),
    change(movement.assigned),
    change(movement.subassigned),
    change(movement.prevalidated),
    change(movement.reserved),
    change(movement.obligated),
    change(movement.contracted),
    change(movement.disbursed),
    json(otherBalances(movement)),
    json(row.facts),
    row.details === null ? COPY_NULL : copyText(row.details),
  ].join("\t");
  return `${text}\t${crc32(text)}\n`;
}

/** What is needed of a stored row to rebuild the books from it. */
export interface StoredRow {
  readonly seq: number;
  readonly batch: string;
  readonly line: string;
  readonly tac: string;
  readonly modifier: string;
  readonly amount: Cents;
  readonly effectiveOn: string;
  readonly processedOn: string;
  readonly place: Place;
  readonly month: string;
  readonly postings: readonly Posting[];
  readonly movement: Balances;
  readonly facts: Facts | undefined;
  readonly matchesChecksum: boolean;
}

const parsed = (cell: string) =>
  cell === COPY_NULL ? null : JSON.parse(cell.replace(/\\(.)/g, "$1"));

/** In the order of `JOURNAL_COLUMNS`, and with no more made than is wanted, since `verify` reads every row with this. */
export function readJournalLine(text: string): StoredRow {
  let at = 0;
  const skip = () => (at = text.indexOf("\t", at) + 1);
  const next = () => text.slice(at, skip() - 1);

  const seq = Number(next());
  skip();
  const [line, batch, tac, modifier] = [next(), next(), next(), next()];
  const place = {
    fund: next(),
    allotment: next(),
    program: next(),
    region: next(),
    area: next(),
    project: next(),
  };
  skip();
  skip();
  const [amount, effectiveOn, processedOn, month] = [centsOf(next()), next(), next(), next()];
  skip();
  const postings = readPostings(next());
  const movement: Balances = {};
  for (const name of CHAIN) {
    if (text.startsWith(COPY_NULL, at)) at += COPY_NULL.length + 1;
    else movement[name] = centsOf(next());
  }
  const other = parsed(next());
  if (other) Object.assign(movement, readOtherBalances(other));
  const facts = parsed(next()) ?? undefined;
  skip();
  const matchesChecksum = crc32(text.slice(0, at - 1)) === Number(text.slice(at));
  return {
    seq,
    batch,
    line,
    tac,
    modifier,
    amount,
    effectiveOn,
    processedOn,
    place,
    month,
    postings,
    movement,
    facts,
    matchesChecksum,
  };
}

export interface Commit {
  /** The hash of the latest decision on an approval. */
  readonly decision?: string | null;
  readonly id: number;
  readonly turn: number;
  readonly booked_on: string;
  readonly month: string;
  readonly last_seq: bigint;
  readonly hash: string;
}

/** A link's hash covers the link before it, then its journal lines, and last its own heading. */
export function startLink(previous: Commit | undefined): Hash {
  return createHash("sha256").update(`${previous?.hash ?? ""}\n`);
}

export function endLink(
  hash: Hash,
  { id, turn, booked_on, month, last_seq, decision }: Omit<Commit, "hash">,
): string {
  return hash
    .update([id, turn, booked_on, month, last_seq, ...(decision ? [decision] : [])].join("\t"))
    .digest("hex");
}
