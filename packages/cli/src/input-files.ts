import { createReadStream } from "node:fs";
import { access, constants, readFile, stat } from "node:fs/promises";
import { basename } from "node:path";
import {
  type Bytes,
  bytesOf,
  counted,
  LIMITS,
  openInput,
  type Row,
  SEPARATED_BY,
  type SheetSpec,
  UnreadableInput,
  UserError,
} from "@fundline/shared";
import { complain } from "./terminal.ts";

export interface InputFile {
  readonly name: string;
  readonly bytes: Bytes;
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EACCES: "permission to read it is denied",
};

/** Fails before any work is begun if the file cannot be opened. */
export async function inputFile(path: string): Promise<InputFile> {
  try {
    await access(path, constants.R_OK);
    const stats = await stat(path);
    if (stats.isDirectory()) throw new Error("it is a folder");
    if (stats.size > LIMITS.fileBytes)
      throw new Error(
        `it is larger than the limit of ${LIMITS.fileBytes.toLocaleString("en-US")} bytes`,
      );
    // A pipe can be read only once.
    const bytes = stats.isFile()
      ? async function* () {
          yield* createReadStream(path, { highWaterMark: 1 << 20 });
        }
      : bytesOf(await readFile(path));
    return { name: basename(path), bytes };
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new UserError(`cannot read ${path}: ${CAUSES[code] ?? message}`);
  }
}

/** All the rows of a spreadsheet that a command carries whole. `what` names it in a complaint. */
export async function readSheet(
  file: InputFile,
  spec: SheetSpec,
  what: string,
): Promise<{ rows: Row[]; decimalComma: boolean }> {
  try {
    const sheet = await (await openInput(file.bytes)).sheet(spec);
    if (!sheet)
      throw new UnreadableInput(
        `it has no header row with ${spec.required.join(", ")} in the first ${LIMITS.openingRows} rows that are not blank. ${SEPARATED_BY}`,
      );
    for (const unread of sheet.unread) complain(`${file.name}: ${unread}`);
    for (const heading of sheet.ignored)
      complain(
        `${file.name}: the column "${heading.trim()}" was not read; ${what} has none of that name`,
      );
    const rows: Row[] = [];
    for await (const page of sheet.rows()) {
      rows.push(...page);
      if (rows.length > LIMITS.tableRows)
        throw new UnreadableInput(
          `it has more than ${counted(LIMITS.tableRows, "row")}. Load it in parts`,
        );
    }
    return { rows, decimalComma: sheet.decimalComma };
  } catch (error) {
    throw error instanceof UnreadableInput
      ? new UserError(`${file.name} could not be read: ${error.message}`)
      : error;
  }
}
