import { UnreadableInput } from "./unreadable-input.ts";

const ZIP = /^PK(?:\x03\x04|\x05\x06)/;

/** How the formats that people send by mistake begin, read as Latin-1. */
const REFUSED: readonly (readonly [RegExp, string])[] = [
  [
    /^\xd0\xcf\x11\xe0/,
    "this is an old Office file (.xls) or a workbook with a password. Save it as .xlsx with no password, or as CSV.",
  ],
  [/^%PDF-/, "this is a PDF. Send the cards or the spreadsheet that it was printed from."],
  [/^(?:\x1f\x8b|7z\xbc\xaf|Rar!\x1a)/, "this is a compressed file. Unpack it first."],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a)/, "this is a picture. Send cards, CSV or .xlsx."],
  [/^\{\\rtf/, "this is a rich text document. Save it as plain text."],
  [/^(?:\xff\xfe\0\0|\0\0\xfe\xff)/, "this text is in UTF-32. Save it as UTF-8."],
];

const MARKUP =
  /^\s*(?:<(?:\?xml|!doctype|!--|(?:html|head|body|meta|link|style|script|title|table|thead|tr|div|span|form|font|center|h[1-6]|p|br?|workbook)[\s>/])|mime-version:)/i;

/** A web application's "export to Excel" is often a page, in any encoding. */
export function refuseMarkup(firstLine: string): void {
  if (!MARKUP.test(`${firstLine}\n`)) return;
  throw new UnreadableInput(
    "this is a web page or XML. Open it in a spreadsheet and save it as .xlsx or CSV.",
  );
}

export function kindOf(start: Buffer): "text" | "workbook" {
  const signature = start.toString("latin1", 0, 64);
  const refused = REFUSED.find(([pattern]) => pattern.test(signature));
  if (refused) throw new UnreadableInput(refused[1]);
  return ZIP.test(signature) ? "workbook" : "text";
}
