import { COPY_NULL, copyInto, copyText, type Queryable } from "@fundline/platform";

type Value = string | number | boolean | object | undefined;

function copied(value: Value): string {
  if (value === undefined || (Array.isArray(value) && value.length === 0)) return COPY_NULL;
  if (typeof value === "object") return copyText(JSON.stringify(value));
  return typeof value === "string" ? copyText(value) : String(value);
}

/** A row as COPY text. An object goes as JSON, and an empty list as null. */
export const copyLine = (values: readonly Value[]) => `${values.map(copied).join("\t")}\n`;

/** Writes rows that all have the first one's keys. */
export async function copyRows(
  tx: Queryable,
  table: string,
  rows: readonly Readonly<Record<string, Value>>[],
): Promise<void> {
  if (!rows[0]) return;
  const lines = rows.map((row) => copyLine(Object.values(row)));
  await copyInto(tx, table, Object.keys(rows[0]), [lines.join("")]);
}
