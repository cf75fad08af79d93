import { magnitude, plainAmount } from "../../money.ts";
import { escapeMarkup } from "../markup.ts";
import type { Cell, Column } from "../model.ts";

export const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";

const RIGHT = '<alignment horizontal="right"/>';

/** A cell names its look by its place here. `quotePrefix` keeps text as text even when it is edited. */
const LOOKS = {
  plain: ['numFmtId="0" fontId="0" fillId="0"', ""],
  text: ['numFmtId="0" fontId="0" fillId="0" quotePrefix="1"', ""],
  code: ['numFmtId="49" fontId="0" fillId="0"', ""],
  amount: ['numFmtId="4" fontId="0" fillId="0"', ""],
  longAmount: ['numFmtId="49" fontId="0" fillId="0"', RIGHT],
  count: ['numFmtId="3" fontId="0" fillId="0"', ""],
  date: ['numFmtId="164" fontId="0" fillId="0"', '<alignment horizontal="left"/>'],
  heading: ['numFmtId="49" fontId="1" fillId="2"', ""],
  figureHeading: [
    'numFmtId="49" fontId="1" fillId="2"',
    '<alignment horizontal="right" indent="2"/>',
  ],
} as const;

type Look = keyof typeof LOOKS;

const PLACES = Object.fromEntries(Object.keys(LOOKS).map((look, at) => [look, at]));

const formats = Object.values(LOOKS).map(
  ([attributes, alignment]) =>
    `<xf ${attributes} borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" applyAlignment="1">${alignment}</xf>`,
);

export const STYLES = `<styleSheet xmlns="${MAIN}">
<numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/></numFmts>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill><fill><patternFill patternType="solid"><fgColor rgb="FFDFE7F2"/></patternFill></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="${formats.length}">${formats.join("")}</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`;

/** A spreadsheet keeps 15 digits and would round the cents of anything longer. */
const TOO_MANY_DIGITS = 10n ** 15n;

const LONGEST_TEXT = 32_767;

export function cellXml(place: string, cell: Cell, kind: Column["kind"]): string {
  if (cell === undefined || cell === "") return "";
  if (typeof cell === "bigint") {
    const amount = plainAmount(cell);
    return magnitude(cell) < TOO_MANY_DIGITS
      ? numberXml(place, amount, "amount")
      : textXml(place, amount, "longAmount");
  }
  if (typeof cell === "number" && Number.isFinite(cell)) {
    return numberXml(place, cell, kind === "count" && Number.isInteger(cell) ? "count" : "plain");
  }
  const serial = kind === "date" ? serialOf(`${cell}`) : undefined;
  if (serial) return numberXml(place, serial, "date");
  return textXml(place, `${cell}`, kind === "code" ? "code" : "text");
}

function numberXml(place: string, number: string | number, look: Look): string {
  return `<c r="${place}" s="${PLACES[look]}"><v>${number}</v></c>`;
}

export function textXml(place: string, text: string, look: Look): string {
  const held = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT - 1)}…` : text;
  const spaced = /^\s|\s$|\n/.test(held) ? ' xml:space="preserve"' : "";
  return `<c r="${place}" s="${PLACES[look]}" t="inlineStr"><is><t${spaced}>${escapeText(held)}</t></is></c>`;
}

/** What XML cannot hold is written as `_x0007_`, and so is the `_` of text that looks like that. */
function escapeText(text: string): string {
  return escapeMarkup(text).replace(
    /[\u0000-\u0008\u000b-\u001f\ufffe\uffff]|_(?=x[\da-fA-F]{4})/g,
    (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  );
}

/** Days since 1899-12-30. Spreadsheets disagree about dates before March 1900, so those stay text. */
function serialOf(day: string): number | undefined {
  const date = new Date(day);
  const real = /^\d{4}-\d\d-\d\d$/.test(day) && date.getUTCDate() === Number(day.slice(8));
  return real && day >= "1900-03-01" ? date.getTime() / 86_400_000 + 25_569 : undefined;
}
