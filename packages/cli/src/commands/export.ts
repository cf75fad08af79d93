import {
  auditExport,
  type Connection,
  type Export,
  type ExportRequest,
  snapshot,
  type System,
  type TextExport,
} from "@fundline/platform";
import { csvRows, UserError } from "@fundline/shared";
import { ACCEPTED, type ExitStatus, REFUSED } from "../exit-status.ts";
import { readMonth, senderFor } from "../home.ts";
import { noteReading } from "../noted-reading.ts";
import { SYSTEMS } from "../systems.ts";
import { complain, writeAll } from "../terminal.ts";
import { readingBooks } from "./reading-books.ts";

const EXPORTS = new Map<string, { wanted: Export | TextExport; owner?: System }>([
  ...SYSTEMS.flatMap((owner) =>
    Object.entries({ ...owner.exports, ...owner.textExports }).map(
      ([name, wanted]) => [name, { wanted, owner }] as const,
    ),
  ),
  ["audit", { wanted: auditExport }],
]);

export async function exportRows(given: string, options: { month?: string }): Promise<ExitStatus> {
  const name = given.toLowerCase();
  const { wanted, owner } = EXPORTS.get(name) ?? {};
  if (!wanted)
    throw new UserError(
      `there is no export "${given}"; there are ${[...EXPORTS.keys()].join(", ")}`,
    );
  const request = { today: senderFor({}).processingDate, month: readMonth(options.month) };
  if (request.month && !("monthly" in wanted))
    throw new UserError(`export ${name} is of the books as they stand, and takes no --month`);
  return readingBooks(async (storage) => {
    if (owner) await noteReading(storage, owner, `export ${name}`);
    return snapshot(storage.db, async (tx) => {
      if ("rows" in wanted) return writeTable(tx, wanted, request);
      await writeAll(wanted.text(tx));
      return ACCEPTED;
    });
  });
}

/** A table with gaps is written whole all the same. */
async function writeTable(tx: Connection, wanted: Export, request: ExportRequest) {
  await writeAll(csvRows(wanted.columns, wanted.rows(tx, request)), "csv");
  let status: ExitStatus = ACCEPTED;
  for await (const gaps of wanted.gaps?.(tx, request) ?? []) {
    gaps.forEach((gap) => complain(gap));
    if (gaps.length > 0) status = REFUSED;
  }
  return status;
}
