import { SaxesParser } from "saxes";
import { withCommas } from "../limits.ts";
import { damaged, type Part } from "./archive.ts";

export type Attributes = Readonly<Record<string, string>>;

/** Elements are named without their prefix. `text` is what an element with no children holds. */
export interface Visitor {
  open?(name: string, attributes: Attributes, parent: string | undefined): void;
  close?(name: string, text: string, parent: string | undefined): void;
}

/** What the parser may hold at once: open elements, and characters since the last tag. */
const DEEPEST = 64;
const LONGEST_RUN = 1024 * 1024;

/** Visits the part's elements, and pauses after each piece so that the caller can pass rows on. */
export async function* walk(part: Part, visitor: Visitor): AsyncGenerator<void> {
  const parser = new SaxesParser({ xmlns: false, position: false } as const);
  const path: string[] = [];
  let text = "";
  let run = 0;
  parser.on("error", () => {
    throw damaged("a part of it is not sound XML");
  });
  parser.on("text", (more) => (text += more));
  parser.on("cdata", (more) => (text += more));
  parser.on("opentag", (tag) => {
    const name = tag.name.slice(tag.name.indexOf(":") + 1);
    visitor.open?.(name, tag.attributes, path.at(-1));
    if (path.push(name) > DEEPEST)
      throw damaged(`its XML is nested too deeply, beyond ${DEEPEST} levels`);
    text = "";
    run = 0;
  });
  parser.on("closetag", () => {
    const name = path.pop() ?? "";
    visitor.close?.(name, text, path.at(-1));
    text = "";
  });
  for await (const piece of part.text()) {
    if (run > LONGEST_RUN)
      throw damaged(
        `it holds a text longer than any cell, of more than ${withCommas(LONGEST_RUN)} characters`,
      );
    run += piece.length;
    parser.write(piece);
    yield;
  }
  parser.close();
}

export async function visit(part: Part, visitor: Visitor): Promise<void> {
  const steps = walk(part, visitor);
  while (!(await steps.next()).done);
}

export function isSet(flag: string | undefined): boolean {
  return flag === "1" || flag === "true";
}

/** Whether a `t` element is part of a cell's text, and not a guide to its pronunciation. */
export function isCellText(name: string, parent: string | undefined): boolean {
  return name === "t" && parent !== "rPh";
}

/** A workbook writes a character that XML cannot hold as `_x000D_`. */
export function unescaped(text: string): string {
  if (!text.includes("_x")) return text;
  return text
    .replace(/_x(?!0000|d[89a-f])([\da-f]{4})_/gi, (_, code: string) =>
      String.fromCharCode(Number.parseInt(code, 16)),
    )
    .replace(/\r\n?/g, "\n");
}
