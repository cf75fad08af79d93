import type { Entered, JournalRow, RegisterPage } from "@fundline/pas/parts";
import { printedCode, type Status } from "@fundline/shared";
import type { Entry, Line } from "./driver.ts";

// What the product wrote, in the one form that both drivers give.

export function toLine(
  batch: string,
  line: number,
  status: Status,
  entered: Entered,
  findings: readonly { code: string }[] = [],
): Line {
  const cells: Record<string, string> = {};
  for (const [name, cell] of Object.entries(entered)) if (cell !== "") cells[name] = cell;
  return { batch, line, status, cells, codes: findings.map(({ code }) => printedCode(code)) };
}

export function registerLines({ batches, lines }: RegisterPage): Line[] {
  return lines.map(([batch, line, entered, status, , , , findings]) =>
    toLine(batches[batch]?.number ?? "", line, status, entered, findings),
  );
}

type Journalled = Pick<JournalRow, "batch" | "line" | "month" | "place" | "movement" | "postings">;

export function toEntry(seq: number, tac: string, row: Journalled): Entry {
  const { batch, line, month, place, movement, postings } = row;
  return { seq, batch, line, tac, month, ...place, moved: { ...movement }, postings };
}
