import iconv from "iconv-lite";
import { STYLE, workbookOf } from "../../packages/shared/src/reading/input.fixture.ts";

type Rows = readonly (readonly string[])[];

/** Code page 037, from its published chart: each run of characters, by its first byte. */
const EBCDIC_RUNS = {
  0x15: "\n",
  0x40: " ",
  0x4b: ".",
  0x51: "é",
  0x60: "-/",
  0x6b: ",",
  0x6d: "_",
  0x81: "abcdefghi",
  0x91: "jklmnopqr",
  0xa2: "stuvwxyz",
  0xc1: "ABCDEFGHI",
  0xd1: "JKLMNOPQR",
  0xe2: "STUVWXYZ",
  0xf0: "0123456789",
};

function ebcdic(text: string): Buffer {
  const bytes = Object.entries(EBCDIC_RUNS).flatMap(([first, run]) =>
    [...run].map((character, at) => [character, Number(first) + at] as const),
  );
  const chart = new Map(bytes);
  return Buffer.from([...text].map((character) => chart.get(character)));
}

const ENCODINGS = {
  "UTF-8 with a mark": (text) => `\uFEFF${text}`,
  "UTF-16": (text) => iconv.encode(text, "utf16le", { addBOM: true }),
  "UTF-16, big end first, with no mark": (text) => iconv.encode(text, "utf16be"),
  "Windows-1252": (text) => iconv.encode(text, "win1252"),
  EBCDIC: ebcdic,
  CR: (text) => text.replaceAll("\n", "\r"),
  "CRLF and a DOS end mark": (text) => `${text.replaceAll("\n", "\r\n")}\x1a`,
  "a DOS end mark in the middle": (text) => text.replace("\n", "\n\x1a"),
};

const encoded = <Given>(textOf: (given: Given) => string) =>
  Object.fromEntries(
    Object.entries(ENCODINGS).map(([name, encode]) => [name, (given) => encode(textOf(given))]),
  );

const linesOf = (records: readonly string[]) => `${records.join("\n")}\n`;

/** The ways in which records of fixed columns, each at its full length, are saved. */
export const RECORD_FORMS = {
  clean: linesOf,
  ...encoded(linesOf),
  "no line ends": (records) => records.join(""),
  "EBCDIC with no line ends": (records) => ebcdic(records.join("")),
  "trimmed blanks and empty lines": (records) => records.map((text) => text.trimEnd()).join("\n\n"),
};

const delimited = (rows: Rows, separator = ",") =>
  linesOf(
    rows.map((row) =>
      row.map((cell) => (cell.includes(separator) ? `"${cell}"` : cell)).join(separator),
    ),
  );

const DATE = /^(\d\d)(\d\d)-(\d\d)-(\d\d)$/;
const AMOUNT = /^(\d+)(\d{3})\.(\d\d)$/;

const rewritten = (rows: Rows, rewrite: (cell: string) => string) =>
  rows.map((row) => row.map(rewrite));

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

function asExcelKeepsIt(cell: string) {
  if (DATE.test(cell))
    return `<c s="${STYLE.date}"><v>${Date.parse(cell) / 86_400_000 + 25_569}</v></c>`;
  return /^[\d.]+$/.test(cell) ? Number(cell) : cell;
}

/** The ways in which a table is saved. It is given with its headings, ISO dates and plain amounts. */
export const TABLE_FORMS = {
  clean: (rows) => delimited(rows),
  ...encoded((rows: Rows) => delimited(rows)),
  "tabs, a title, empty rows and headings in capitals": ([headings, ...rows]) =>
    delimited(
      [
        ["March input"],
        [],
        headings.map((name) => name.replace("_", " ").toUpperCase()),
        [""],
        ...rows,
      ],
      "\t",
    ),
  "semicolons and decimal commas": (rows) =>
    delimited(
      rewritten(rows, (cell) => cell.replace(AMOUNT, "$1.$2,$3")),
      ";",
    ),
  "codes in small letters, and month names": (rows) =>
    delimited(
      rewritten(rows, (cell) =>
        (/[a-z]/.test(cell) ? cell : cell.toLowerCase()).replace(
          DATE,
          (_, _century, year, month, day) => `${day}-${MONTHS[month - 1]}-${year}`,
        ),
      ),
    ),
  "Excel's CSV: lost zeros, dollar signs and slashed dates": (rows) =>
    delimited(
      rewritten(rows, (cell) =>
        cell
          .replace(/^0+(?=\d+$)/, "")
          .replace(AMOUNT, "$$$1,$2.$3")
          .replace(DATE, "$3/$4/$2"),
      ),
    ),
  "a Notes column": (rows) => delimited(rows.map((row, at) => [...row, at ? "checked" : "Notes"])),
  xlsx: (rows) =>
    workbookOf({ Input: [["March input"], ...rows.map((row) => row.map(asExcelKeepsIt))] }),
};
