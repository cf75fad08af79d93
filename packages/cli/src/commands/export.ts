import { snapshot } from "@fundline/platform";
import { csvRows, UserError } from "@fundline/shared";
import { ACCEPTED, type ExitStatus } from "../exit-status.ts";
import { SYSTEMS } from "../systems.ts";
import { writeAll } from "../terminal.ts";
import { readingBooks } from "./reading-books.ts";

export async function exportRows(name: string): Promise<ExitStatus> {
  const exports = new Map(SYSTEMS.flatMap((system) => Object.entries(system.exports)));
  const wanted = exports.get(name.toLowerCase());
  if (!wanted)
    throw new UserError(
      `there is no export "${name}"; there are ${[...exports.keys()].join(", ")}`,
    );
  await readingBooks(({ db }) =>
    snapshot(db, (tx) => writeAll(csvRows(wanted.columns, wanted.rows(tx)), "csv")),
  );
  return ACCEPTED;
}
