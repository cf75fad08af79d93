import { COPY_NULL, copyInto, copyText, type Queryable } from "@fundline/platform";

type Value = string | number | boolean | object | undefined;

function copied(value: Value): string {
  if (value === undefined || (Array.isArray(value) && value.length === 0)) return COPY_NULL;
  return copyText(typeof value === "object" ? JSON.stringify(value) : String(value));
}

/** Writes rows that all have the first one's keys. An object goes as JSON, and an empty list as null. */
export async function copyRows(
  tx: Queryable,
  table: string,
  rows: readonly Readonly<Record<string, Value>>[],
): Promise<void> {
  if (!rows[0]) return;
  const lines = rows.map((row) => `${Object.values(row).map(copied).join("\t")}\n`);
  await copyInto(tx, table, Object.keys(rows[0]), [lines.join("")]);
}
