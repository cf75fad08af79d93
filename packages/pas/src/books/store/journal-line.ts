import { createHash, type Hash } from "node:crypto";
import { crc32 } from "node:zlib";
import { COPY_NULL, copyText, toJson } from "@fundline/platform";
import type { Cents } from "@fundline/shared";
import { type BalanceName, type Balances, CHAIN } from "../rules/balances.ts";
import type { JournalRow, Posting } from "../rules/contract.ts";
import { digitsOf, entriesText } from "../rules/entries.ts";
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

export function readPostings(text: string): Posting[] {
  return [...text.matchAll(/(\d+)\/(\d+):(\d+)/g)].map(
    ([, debit = "", credit = "", amount = ""]) => ({ debit, credit, amount: BigInt(amount) }),
  );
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

const POSITION = Object.fromEntries(JOURNAL_COLUMNS.map((name, at) => [name, at]));

export function readJournalLine(text: string): StoredRow {
  const cells = text.split("\t");
  const cell = (name: (typeof JOURNAL_COLUMNS)[number]) => cells[POSITION[name] ?? -1] ?? "";
  const parsed = (name: "other" | "facts") =>
    cell(name) === COPY_NULL ? null : JSON.parse(cell(name).replace(/\\(.)/g, "$1"));
  const movement = readOtherBalances(parsed("other"));
  for (const name of CHAIN) if (cell(name) !== COPY_NULL) movement[name] = BigInt(cell(name));
  return {
    seq: Number(cell("seq")),
    batch: cell("batch"),
    line: cell("line"),
    tac: cell("tac"),
    modifier: cell("modifier"),
    amount: BigInt(cell("amount")),
    effectiveOn: cell("effective_on"),
    processedOn: cell("processed_on"),
    place: {
      fund: cell("fund"),
      allotment: cell("allotment"),
      program: cell("program"),
      region: cell("region"),
      area: cell("area"),
      project: cell("project"),
    },
    month: cell("month"),
    postings: readPostings(cell("postings")),
    movement,
    facts: parsed("facts") ?? undefined,
    matchesChecksum: String(crc32(text.slice(0, text.lastIndexOf("\t")))) === cell("checksum"),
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
