// A cell's number format (ECMA-376 part 1, 18.8.31), as far as it changes what a value means.

/** One of a format's parts, which semicolons divide. */
export interface Section {
  /** Placeholders, marks and literal text, in order. */
  readonly pieces: readonly Piece[];
  /** All its literal text, with any currency. */
  readonly label: string;
  /** All the rest, in lower case. */
  readonly symbols: string;
  readonly kind: "figures" | "date" | "time" | "percent" | "scientific" | "fraction" | "text";
  /** How many times it divides by a thousand. */
  readonly thousands: number;
  readonly applies: ((value: number) => boolean) | undefined;
}

export type Piece = { readonly symbol: string } | { readonly literal: string };

export type NumberFormat = readonly Section[];

const TOKEN = /"[^"]*"?|\[[^\]]*\]?|[\\_*].?|general|am\/pm|a\/p|e[+-]|./gisu;
const LONGEST = 255;

/** The formats that a workbook names by number alone (18.8.30), where they show more than figures. */
const BUILT_IN: readonly (readonly [first: number, last: number, code: string])[] = [
  [2, 2, "0.00"],
  [9, 10, "0%"],
  [11, 11, "0.00E+00"],
  [12, 13, "# ?/?"],
  [14, 17, "m/d/yy"],
  [18, 21, "h:mm"],
  [22, 22, "m/d/yy"],
  [27, 31, "m/d/yy"],
  [45, 47, "mm:ss"],
  [48, 48, "##0.0E+0"],
  [50, 58, "m/d/yy"],
];

/** Nothing, for a format that shows a value as it is. */
export function builtInFormat(id: number): NumberFormat | undefined {
  const code = BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2];
  return code === undefined ? undefined : customFormat(code);
}

export function customFormat(code: string): NumberFormat | undefined {
  if (/^(?:general|@|0|)$/i.test(code)) return undefined;
  const sections: string[][] = [[]];
  for (const token of code.slice(0, LONGEST).match(TOKEN) ?? []) {
    if (token === ";") sections.push([]);
    else sections.at(-1)?.push(token);
  }
  return sections.map(sectionOf);
}

function sectionOf(tokens: readonly string[]): Section {
  const pieces = tokens.flatMap(pieceOf);
  const symbols = pieces.map((piece) => ("symbol" in piece ? piece.symbol : "")).join("");
  return {
    pieces,
    label: pieces.map((piece) => ("literal" in piece ? piece.literal : " ")).join(""),
    symbols,
    kind: kindOf(symbols),
    thousands: /[0#?](,+)(?:\.[0#?]*)?\*?$/.exec(symbols)?.[1]?.length ?? 0,
    applies: tokens.map(conditionOf).find(Boolean),
  };
}

/** The locales whose dollar sign is the United States'. */
const AMERICAN = /^(?:|[\da-f]{0,4}?0?409|540a|500a|475|45c|.*-(?:us|pr))$/i;

function pieceOf(token: string): Piece[] {
  const [first] = token;
  if (first === '"') return [{ literal: token.replaceAll('"', "") }];
  if (first === "\\") return [{ literal: token.slice(1) }];
  if (first === "_") return [];
  if (first === "*") return /\d/.test(token) ? [{ symbol: "*" }] : [];
  if (first === "[") {
    if (/^\[(?:h+|m+|s+)\]$/i.test(token)) return [{ symbol: "h" }];
    const [, sign = "", locale = ""] = /^\[\$([^-\]]*)-?([^\]]*)/.exec(token) ?? [];
    return sign === "" ? [] : [{ literal: sign === "$" && !AMERICAN.test(locale) ? "¤" : sign }];
  }
  if (/^general$/i.test(token)) return [{ symbol: "#" }];
  return /^(?:[0#?.,%@/dmyhs]|e[+-]|am\/pm|a\/p)$/i.test(token)
    ? [{ symbol: token.toLowerCase() }]
    : [{ literal: token }];
}

function kindOf(symbols: string): Section["kind"] {
  if (/[dy]|mmm/.test(symbols)) return "date";
  if (/[hms]/.test(symbols)) return "time";
  if (symbols.includes("%")) return "percent";
  if (symbols.includes("e")) return "scientific";
  if (/[?#]\//.test(symbols)) return "fraction";
  return symbols.includes("@") ? "text" : "figures";
}

function conditionOf(token: string): Section["applies"] {
  const [, relation, figure] = /^\[(<>|[<>]?=|[<>]) *(-?[\d.]+)\]$/.exec(token) ?? [];
  if (relation === undefined) return undefined;
  const bound = Number(figure);
  return (value) => relation.includes(value < bound ? "<" : value > bound ? ">" : "=");
}

/** The section that shows a number. */
export function sectionFor(format: NumberFormat, value: number): Section | undefined {
  const sections = format.slice(0, 3).filter(({ kind }) => kind !== "text");
  if (sections.some(({ applies }) => applies))
    return sections.find(({ applies }) => applies?.(value) ?? true);
  return sections[value < 0 ? 1 : value === 0 ? 2 : 0] ?? sections[0];
}

/** A whole number's digits in a section's placeholders, among its literal text. */
export function filledIn({ pieces }: Section, digits: string): string {
  const first = pieces.findIndex(isPlaceholder);
  let left = digits;
  let shown = "";
  for (const [at, piece] of [...pieces.entries()].toReversed()) {
    if (!isPlaceholder(piece)) {
      shown = ("literal" in piece ? piece.literal : piece.symbol) + shown;
      continue;
    }
    const taken = at === first ? left : left.slice(-1);
    left = left.slice(0, left.length - taken.length);
    shown = (taken || ("symbol" in piece && piece.symbol === "0" ? "0" : "")) + shown;
  }
  return shown;
}

export function isPlaceholder(piece: Piece): boolean {
  return "symbol" in piece && "0#?@".includes(piece.symbol);
}
