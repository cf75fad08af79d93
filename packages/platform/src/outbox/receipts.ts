import { randomUUID } from "node:crypto";
import { readdir, readFile, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import {
  codeOf,
  type FileContent,
  makeFolder,
  stampOf,
  syncFolder,
  writeDurably,
} from "../disk.ts";

// An outbox keeps a receipt for each payment file, where no restore of the database can undo it.
// Every name is hidden, so that a collector takes none of them.

export interface Handing {
  readonly path: string;
  /** The hidden copy that is renamed to `path`. Both are relative to the outbox. */
  readonly copy: string;
}

/** It is written before its file appears. The file has left once its copy is gone. */
export interface Receipt extends Handing {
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

/** An entry is a folder, because renaming one is whole, needs no hard links, and replaces no other. If there was one, it is given. */
async function addEntry<Entry>(
  outbox: string,
  name: string,
  json: FileContent,
  mode?: number,
): Promise<Entry | undefined> {
  let earlier: Entry | undefined;
  const draft = entryIn(outbox, `${randomUUID()}.part`);
  try {
    await makeFolder(draft, mode);
    await writeDurably(fileOf(draft), json, mode);
    await syncFolder(draft);
    await rename(draft, entryIn(outbox, name));
  } catch (error) {
    await rm(draft, { recursive: true, force: true }).catch(() => {});
    earlier = await readEntry(outbox, name);
    if (!earlier) throw error;
  }
  await syncFolder(join(outbox, ".receipts"));
  return earlier;
}

export async function readMark(outbox: string): Promise<Mark | undefined> {
  const mark = await readEntry<Mark>(outbox, "outbox");
  return mark && { id: mark.id, stamp: await stampOf(fileOf(entryIn(outbox, "outbox"))) };
}

/** Gives an outbox its identity, unless it has one. */
export async function markOutbox(outbox: string, mode?: number): Promise<Mark> {
  const mark = await readMark(outbox);
  if (mark) return mark;
  await addEntry(outbox, "outbox", JSON.stringify({ id: randomUUID() }), mode);
  return markOutbox(outbox, mode);
}

export function readReceipt(outbox: string, sha256: string): Promise<Receipt | undefined> {
  return readEntry(outbox, sha256);
}

/** Of two workers' receipts for one file the first stands, and both are given that one. */
export async function addReceipt(
  outbox: string,
  sha256: string,
  { path, copy }: Handing,
  items: AsyncIterable<readonly object[]> | Iterable<readonly object[]>,
  mode?: number,
): Promise<Handing> {
  async function* json() {
    yield `{"path":${JSON.stringify(path)},"copy":${JSON.stringify(copy)},"items":[`;
    let comma = "";
    for await (const page of items) {
      if (page.length === 0) continue;
      yield comma + JSON.stringify(page).slice(1, -1);
      comma = ",";
    }
    yield "]}";
  }
  return (await addEntry<Receipt>(outbox, sha256, json(), mode)) ?? { path, copy };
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
