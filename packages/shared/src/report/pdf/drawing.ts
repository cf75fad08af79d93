import iconv from "iconv-lite";
import type { Lettering } from "./lettering.ts";
import { type Line, MEASURE } from "./lines.ts";

// A page's lines as PDF operators. They are placed already, and PDFKit's own `text` would take most
// of a report's time in laying each cell out again.

export const MARGIN = 36;

/** How far down its line the letters stand. */
export const BASELINE = 0.72;

export const FACES = ["Helvetica", "Helvetica-Bold", "Courier"] as const;

/** Whole numbers are spelt much faster than fractions. */
function points(length: number): string {
  const hundredths = Math.round(Math.abs(length) * 100);
  const fraction = hundredths % 100;
  return `${length < 0 ? "-" : ""}${(hundredths - fraction) / 100}.${fraction < 10 ? 0 : ""}${fraction}`;
}

const colors = new Map<string, string>();

function color(hex: string): string {
  let operator = colors.get(hex);
  if (!operator) {
    const parts = [...Buffer.from(hex.slice(1), "hex")].map((part) => (part / 255).toFixed(3));
    colors.set(hex, (operator = `${parts.join(" ")} rg\n`));
  }
  return operator;
}

const codes: string[] = [];

function inWinAnsi(text: string): string {
  let hex = "";
  for (let at = 0; at < text.length; at++)
    hex += codes[text.charCodeAt(at)] ??= iconv.encode(text.charAt(at), "win1252").toString("hex");
  return hex;
}

const box = (fill: string, x: number, y: number, width: number, height: number) =>
  `${color(fill)}${points(MARGIN + x)} ${points(y)} ${points(width)} ${points(height)} re f\n`;

/** PDFKit has turned the page's coordinates upside down, so each text is turned back. A font is named for its face. */
export function drawing(lines: readonly Line[], top: number): string {
  let operators = "";
  let y = top;
  let ink: Lettering | undefined;
  for (const { height, pieces, shade, rule, spans = [{ x: 0, width: MEASURE }] } of lines) {
    // Shades overlap a little, or a reader shows a seam between one line's and the next's.
    if (shade) operators += box(shade, 0, y, MEASURE, height + 0.5);
    if (rule) for (const { x, width } of spans) operators += box(rule, x, y, width, 0.5);
    if (shade || rule) ink = undefined;
    const baseline = points(y + height * BASELINE);
    for (const { text, x, lettering } of pieces) {
      if (lettering !== ink)
        operators += `/${lettering.face} ${points(lettering.size)} Tf ${color(lettering.color)}`;
      ink = lettering;
      operators += `BT 1 0 0 -1 ${points(MARGIN + x)} ${baseline} Tm [<${inWinAnsi(text)}>] TJ ET\n`;
    }
    y += height;
  }
  return operators;
}
