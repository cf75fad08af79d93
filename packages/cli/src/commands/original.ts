import { downloadOf, findOriginal, storedBytes } from "@fundline/platform";
import { UserError } from "@fundline/shared";
import { ACCEPTED, type ExitStatus } from "../exit-status.ts";
import { noteEvent } from "../noted-reading.ts";
import { writeAll } from "../terminal.ts";
import { readingBooks } from "./reading-books.ts";

export async function printOriginal(id: string): Promise<ExitStatus> {
  if (process.stdout.isTTY) throw new UserError("an original is not shown here; add > FILE");
  await readingBooks(async (storage) => {
    const original = /^\d{1,9}$/.test(id) && (await findOriginal(storage.db, Number(id)));
    if (!original) throw new UserError(`there is no input file "${id}"`);
    await noteEvent(storage, "this download", (user) => downloadOf(original, user));
    await writeAll(storedBytes(storage.db, "file", original.fileId)());
  });
  return ACCEPTED;
}
