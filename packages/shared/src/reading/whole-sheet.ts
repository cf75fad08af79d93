import { counted } from "../counted.ts";
import { UserError } from "../user-error.ts";
import type { Bytes } from "./bytes.ts";
import { openInput } from "./input.ts";
import { LIMITS } from "./limits.ts";
import type { Row, SheetSpec } from "./table/spec.ts";
import { SEPARATED_BY } from "./text/delimited.ts";
import { UnreadableInput } from "./unreadable-input.ts";

export interface NamedBytes {
  readonly name: string;
  readonly bytes: Bytes;
}

/** All the rows of a spreadsheet that is carried whole. `warn` is told of what was not read, and `what` names the sheet. */
export async function readWholeSheet(
  file: NamedBytes,
  spec: SheetSpec,
  what: string,
  warn: (text: string) => void,
): Promise<{ rows: Row[]; decimalComma: boolean }> {
  try {
    const sheet = await (await openInput(file.bytes)).sheet(spec);
    if (!sheet)
      throw new UnreadableInput(
        `it has no header row with ${spec.required.join(", ")} in the first ${LIMITS.openingRows} rows that are not blank. ${SEPARATED_BY}`,
      );
    for (const unread of sheet.unread) warn(`${file.name}: ${unread}`);
    for (const heading of sheet.ignored)
      warn(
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
