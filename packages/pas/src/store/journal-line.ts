import { createHash, type Hash } from "node:crypto";
import { crc32 } from "node:zlib";
import { COPY_NULL, copyText, toJson } from "@fundline/platform";
import { type BalanceName, type Balances, CHAIN } from "../rules/balances.ts";
import type { JournalRow } from "../rules/books.ts";
import type { Posting } from "../rules/ledger.ts";
import type { Facts, Place } from "../rules/records.ts";
import type { Entry } from "../rules/rule.ts";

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

export function entriesText(entries: readonly Entry[]): string {
  let text = "";
  for (const { tac, amount } of entries) text += `${text && " "}${tac}:${amount}`;
  return text;
}

export function readEntries(text: string): Entry[] {
  if (text === "") return [];
  return text.split(" ").map((entry) => {
    const colon = entry.indexOf(":");
    return { tac: entry.slice(0, colon), amount: BigInt(entry.slice(colon + 1)) };
  });
}

export function readPostings(text: string): Posting[] {
  return [...text.matchAll(/(\d+)\/(\d+):(\d+)/g)].map(
    ([, debit = "", credit = "", amount = ""]) => ({ debit, credit, amount: BigInt(amount) }),
  );
}

const json = (value: object | null | undefined) => (value ? copyText(toJson(value)) : COPY_NULL);

/** Codes go in unescaped: the edits allow them no character that COPY treats specially. */
export function journalLine(seq: number, row: JournalRow): string {
  const { place, movement } = row;
  let postings = "";
  for (const { debit, credit, amount } of row.postings)
    postings += `${postings && " "}${debit}/${credit}:${amount}`;
  let chain = "";
  for (const name of CHAIN) chain += `${movement[name] ?? COPY_NULL}\t`;
  const text =
    `${seq}\t${row.submissionId}\t${row.line}\t${row.batch}\t${row.tac}\t${row.modifier}\t` +
    `${place.fund}\t${place.allotment}\t${place.program}\t${place.region}\t${place.area}\t${place.project}\t` +
    `${row.document}\t${row.schedule}\t${row.amount}\t${row.effectiveOn}\t${row.processedOn}\t${row.month}\t` +
    `${entriesText(row.entries)}\t${postings}\t${chain}` +
    `${json(otherBalances(movement))}\t${json(row.facts)}\t${row.details === null ? COPY_NULL : copyText(row.details)}`;
  return `${text}\t${crc32(text)}\n`;
}

/** What is needed of a stored row to rebuild the books from it. */
export interface StoredRow {
  readonly seq: number;
  readonly batch: string;
  readonly line: string;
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
  readonly id: number;
  readonly turn: number;
  readonly booked_on: string;
  readonly month: string;
  readonly last_seq: bigint;
  readonly hash: string;
}

/** A link's hash covers the link before it and its own heading. Its journal lines follow. */
export function startLink(
  previous: Commit | undefined,
  { id, turn, booked_on, month, last_seq }: Omit<Commit, "hash">,
): Hash {
  return createHash("sha256").update(
    `${previous?.hash ?? ""}\t${id}\t${turn}\t${booked_on}\t${month}\t${last_seq}\n`,
  );
}
