import type { Bytes } from "./bytes.ts";

export interface Line {
  readonly line: number;
  readonly text: string;
}
export interface SheetSpec {
  readonly columns: readonly string[];
  readonly required: readonly string[];
  readonly identifying?: readonly string[];
  readonly dates?: readonly string[];
  readonly amounts?: readonly string[];
  readonly otherColumns?: "refuse" | "ignore";
}
export interface Sheet {
  readonly headings: readonly string[];
  readonly decimalComma: boolean;
  rows(): AsyncIterable<Row[]>;
}
export interface Row {
  readonly line: number;
  readonly cells: Readonly<Record<string, string>>;
}
export interface Input {
  readonly kind: "text" | "workbook";
  readonly opening: readonly string[];
  lines(width: number | ((ahead: string) => number)): AsyncIterable<Line[]>;
  sheet(spec: SheetSpec): Promise<Sheet | undefined>;
}

export async function openInput(bytes: Bytes): Promise<Input> {
  const pieces = [];
  for await (const piece of bytes()) pieces.push(piece);
  const content = new TextDecoder().decode(Buffer.concat(pieces));
  const lines = content
    .split(/\r\n|\r|\n/)
    .map((text, index) => ({ line: index + 1, text }))
    .filter(({ text }) => text.trim());
  return {
    kind: "text",
    opening: lines.slice(0, 30).map(({ text }) => text),
    async *lines() {
      yield lines;
    },
    async sheet(spec) {
      const headings = (lines[0]?.text ?? "").toLowerCase().split(",");
      if (!(spec.identifying ?? spec.required).every((name) => headings.includes(name)))
        return undefined;
      const { parse } = await import("csv-parse/sync");
      return {
        headings,
        decimalComma: false,
        async *rows() {
          yield lines
            .slice(1)
            .map(({ line, text }) => ({
              line,
              cells: Object.fromEntries(
                (parse(text)[0] ?? [])
                  .map((cell, index) => [headings[index], cell.trim()])
                  .filter(([, cell]) => cell),
              ),
            }));
        },
      };
    },
  };
}
