import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import copyStreams from "pg-copy-streams";
import type { Queryable } from "./database.ts";

export const COPY_NULL = "\\N";

const ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\\\",
  "\b": "\\b",
  "\f": "\\f",
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\v": "\\v",
};

/** Text as COPY reads it, spelt exactly as COPY writes it back. */
export function copyText(text: string): string {
  return text.replace(/[\\\b\f\n\r\t\v]/g, (character) => ESCAPES[character] ?? character);
}

/** Sends lines of COPY text. Postgres stores each block while the next is being made. */
export async function copyInto(
  tx: Queryable,
  table: string,
  columns: readonly string[],
  blocks: Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>,
): Promise<void> {
  const target = tx.query(copyStreams.from(`copy ${table} (${columns.join(", ")}) from stdin`));
  await pipeline(Readable.from(blocks, { highWaterMark: 1 }), target);
}

type CopyValue = string | number | boolean | object | undefined;

function copied(value: CopyValue): string {
  if (value === undefined || (Array.isArray(value) && value.length === 0)) return COPY_NULL;
  if (typeof value === "object") return copyText(JSON.stringify(value));
  return typeof value === "string" ? copyText(value) : String(value);
}

/** A row as COPY text. An object goes as JSON, and an empty list as null. */
export const copyLine = (values: readonly CopyValue[]) => `${values.map(copied).join("\t")}\n`;

/** Writes rows that all have the first one's keys. */
export async function copyRows(
  tx: Queryable,
  table: string,
  rows: readonly Readonly<Record<string, CopyValue>>[],
): Promise<void> {
  if (!rows[0]) return;
  const lines = rows.map((row) => copyLine(Object.values(row)));
  await copyInto(tx, table, Object.keys(rows[0]), [lines.join("")]);
}

/** A query's rows as lines of COPY text, a block at a time. */
export async function* copyLines(tx: Queryable, query: string): AsyncIterable<string[]> {
  const source = tx.query(copyStreams.to(`copy (${query}) to stdout`));
  source.setEncoding("utf8");
  let partial = "";
  for await (const block of source) {
    const lines = `${partial}${block}`.split("\n");
    partial = lines.pop() ?? "";
    yield lines;
  }
}

/** JSON with amounts as strings, which Postgres reads as exactly as it does numbers. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) =>
    typeof item === "bigint" ? String(item) : item,
  );
}

/** Inserts rows in one statement. With a `key`, a row that is already there is replaced. */
export async function insertRows(
  tx: Queryable,
  table: string,
  rows: readonly object[],
  key?: readonly string[],
): Promise<void> {
  const [first] = rows;
  if (!first) return;
  const columns = Object.keys(first);
  const updates = columns
    .filter((name) => !key?.includes(name))
    .map((name) => `${name} = excluded.${name}`);
  await tx.query(
    `insert into ${table} (${columns.join(", ")})
     select ${columns.join(", ")} from json_populate_recordset(null::${table}, $1)
     ${key ? `on conflict (${key.join(", ")}) do update set ${updates.join(", ")}` : ""}`,
    [toJson(rows)],
  );
}
