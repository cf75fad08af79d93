import { randomUUID } from "node:crypto";
import { readdir, readFile, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { codeOf, makeFolder, stampOf, syncFolder, writeDurably } from "../disk.ts";

// An outbox keeps a receipt for each payment file, where no restore of the database can undo it.
// Every name is hidden, so that a collector takes none of them.

/** It is written before its file appears. The file has left once its copy is gone. */
export interface Receipt {
  readonly path: string;
  /** The hidden copy that is renamed to `path`. Both are relative to the outbox. */
  readonly copy: string;
  /** What it pays, as its system describes that. */
  readonly items: readonly object[];
}

export interface Mark {
  readonly id: string;
  readonly stamp: string;
}

const entryIn = (outbox: string, name: string) => join(outbox, ".receipts", `.${name}`);
const fileOf = (entry: string) => join(entry, ".json");

async function readEntry<Entry>(outbox: string, name: string): Promise<Entry | undefined> {
  const path = fileOf(entryIn(outbox, name));
  try {
    return JSON.parse(await readFile(path, "utf8")) as Entry;
  } catch (error) {
    if (/^(ENOENT|ENOTDIR)$/.test(codeOf(error))) return undefined;
    throw error instanceof SyntaxError ? new Error(`${path} is damaged`) : error;
  }
}

/** An entry is a folder, because renaming one is whole, needs no hard links, and replaces no other. */
async function addEntry<Entry>(
  outbox: string,
  name: string,
  entry: Entry,
  mode?: number,
): Promise<Entry> {
  let standing: Entry | undefined = entry;
  const draft = entryIn(outbox, `${randomUUID()}.part`);
  try {
    await makeFolder(draft, mode);
    await writeDurably(fileOf(draft), JSON.stringify(entry), mode);
    await syncFolder(draft);
    await rename(draft, entryIn(outbox, name));
  } catch (error) {
    await rm(draft, { recursive: true, force: true }).catch(() => {});
    standing = await readEntry(outbox, name);
    if (!standing) throw error;
  }
  await syncFolder(join(outbox, ".receipts"));
  return standing;
}

export async function readMark(outbox: string): Promise<Mark | undefined> {
  const mark = await readEntry<Mark>(outbox, "outbox");
  return mark && { id: mark.id, stamp: await stampOf(fileOf(entryIn(outbox, "outbox"))) };
}

/** Gives an outbox its identity, unless it has one. */
export async function markOutbox(outbox: string, mode?: number): Promise<Mark> {
  const mark = await readMark(outbox);
  if (mark) return mark;
  await addEntry(outbox, "outbox", { id: randomUUID() }, mode);
  return markOutbox(outbox, mode);
}

export function readReceipt(outbox: string, sha256: string): Promise<Receipt | undefined> {
  return readEntry(outbox, sha256);
}

/** Of two workers' receipts for one file the first stands, and both are given that one. */
export function addReceipt(outbox: string, sha256: string, receipt: Receipt, mode?: number) {
  return addEntry(outbox, sha256, receipt, mode);
}

/** The SHA-256 of each file that has a receipt. */
export async function listReceipts(outbox: string): Promise<string[]> {
  const names = await readdir(join(outbox, ".receipts"));
  return names.filter((name) => /^\.[0-9a-f]{64}$/.test(name)).map((name) => name.slice(1));
}

/** It is kept, and no longer counts. */
export async function voidReceipt(outbox: string, sha256: string): Promise<void> {
  await rename(entryIn(outbox, sha256), entryIn(outbox, `${sha256}.${randomUUID()}.void`));
}
