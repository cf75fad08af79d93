import { auditExport, snapshot } from "@fundline/platform";
import { csvRows, UserError } from "@fundline/shared";
import { ACCEPTED, type ExitStatus } from "../exit-status.ts";
import { noteReading } from "../noted-reading.ts";
import { SYSTEMS } from "../systems.ts";
import { writeAll } from "../terminal.ts";
import { readingBooks } from "./reading-books.ts";

export async function exportRows(name: string): Promise<ExitStatus> {
  const exports = new Map(SYSTEMS.flatMap((system) => Object.entries(system.exports)));
  exports.set("audit", auditExport);
  const wanted = exports.get(name.toLowerCase());
  if (!wanted)
    throw new UserError(
      `there is no export "${name}"; there are ${[...exports.keys()].join(", ")}`,
    );
  const owner = SYSTEMS.find((system) => Object.values(system.exports).includes(wanted));
  await readingBooks(async (storage) => {
    if (owner) await noteReading(storage, owner, `export ${name.toLowerCase()}`);
    await snapshot(storage.db, (tx) => writeAll(csvRows(wanted.columns, wanted.rows(tx)), "csv"));
  });
  return ACCEPTED;
}
