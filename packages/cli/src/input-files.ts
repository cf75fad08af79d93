import { createReadStream } from "node:fs";
import { access, constants, readFile, stat } from "node:fs/promises";
import { basename } from "node:path";
import { bytesOf, LIMITS, type NamedBytes, UserError } from "@fundline/shared";

export type InputFile = NamedBytes;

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
