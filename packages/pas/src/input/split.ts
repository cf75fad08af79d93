import { chunkGauge, type Input, type SheetSpec, storable } from "@fundline/shared";
import { DECIMAL_COMMA, type Entered, markedAsCut, readKey } from "../cards/entered.ts";
import { FIELDS, fieldsOfKind } from "../cards/fields.ts";
import { BATCH_HEADER, CARD_WIDTH, GROUP_CONTROL } from "../cards/layouts.ts";
import { groupWatch, type RuleOf } from "./groups.ts";

const LINES_A_CHUNK = 5000;

/** Consecutive lines of a file: line number, which of the file's batches, and what was entered. */
export type ChunkBody = [line: number, ordinal: number, entered: Entered][];

interface EnteredLine {
  readonly line: number;
  readonly entered: Entered;
}

/** They are kept with the row as entered, and have no effect. */
export const REMARKS = [
  "note",
  "notes",
  "comment",
  "comments",
  "description",
  "memo",
  "remark",
  "remarks",
];

const KEY = ["batch", "office", "tac", "modifier"];

const SHEET: SheetSpec = {
  columns: [...KEY, ...Object.keys(FIELDS), ...REMARKS],
  required: ["tac"],
  identifying: ["tac"],
  dates: fieldsOfKind("date"),
  amounts: fieldsOfKind("amount"),
  counts: fieldsOfKind("count"),
  codes: [...KEY, ...fieldsOfKind("code")],
  numerals: ["routing", "bank_account", "tin", "zip", "account", "account_2"],
  texts: fieldsOfKind("prose"),
  remarks: REMARKS,
  isControl: (cells) => [BATCH_HEADER, GROUP_CONTROL].includes(readKey(cells).tac),
};

const CARD_START = /^[0-9A-Z ]{3}\d{3}([A-Z ]{2}|[A-Z ]?$)/i;

/** A voucher's miscellaneous request starts as a card might. */
const MAT_SECTION = /^6\d{5}[A-Z]{4}[-\d]\d{9}/;

/** A file's lines, if it is PAS cards or a PAS spreadsheet. */
export async function enteredLines(
  input: Input,
): Promise<AsyncIterable<EnteredLine[]> | undefined> {
  const cards = input.opening.filter((line) => CARD_START.test(line) && !MAT_SECTION.test(line));
  if (
    cards.length > 0 &&
    (cards[0] === input.opening[0] || cards.length * 2 >= input.opening.length)
  ) {
    return cardLines(input);
  }
  const sheet = await input.sheet(SHEET);
  if (!sheet) return undefined;
  const notation = sheet.decimalComma ? { [DECIMAL_COMMA]: "yes" } : undefined;
  return (async function* () {
    for await (const rows of sheet.rows()) {
      yield rows.map(({ line, cells }) => ({
        line,
        entered: { ...storableCells(cells), ...notation },
      }));
    }
  })();
}

/** A character that would not be one printable column is replaced by one that no edit passes. */
async function* cardLines(input: Input): AsyncIterable<EnteredLine[]> {
  let allFull: boolean | undefined;
  for await (const lines of input.lines(CARD_WIDTH)) {
    yield lines.map(({ line, text }) => {
      const card = text.trimEnd().replace(/[\0-\x1f\x7f\u{10000}-\u{10FFFF}\p{Cs}]/gu, "\uFFFD");
      const isFull = text.length >= CARD_WIDTH;
      const isCut = !isFull && allFull === true && line === input.unendedLine();
      allFull = isFull && allFull !== false;
      return { line, entered: isCut ? markedAsCut(card) : card };
    });
  }
}

function storableCells(cells: Readonly<Record<string, string>>): Record<string, string> {
  return Object.fromEntries(Object.entries(cells).map(([name, cell]) => [name, storable(cell)]));
}

/**
 * Gives each line its batch, and cuts the file into chunks. A header starts a batch, which takes
 * every later line with its number. In a spreadsheet it may also follow its rows, as a total does.
 */
export async function* splitIntoChunks(
  pages: AsyncIterable<EnteredLine[]>,
  ruleOf: RuleOf,
): AsyncIterable<{ records: number; body: ChunkBody }> {
  const latest = new Map<string, { ordinal: number; headed: boolean }>();
  let batches = 0;
  let body: ChunkBody = [];
  const gauge = chunkGauge(LINES_A_CHUNK);
  const mayBeInGroup = groupWatch(ruleOf);
  for await (const page of pages) {
    for (const { line, entered } of page) {
      const key = readKey(entered);
      const isHeader = key.tac === BATCH_HEADER;
      const name = key.batch || (typeof entered === "string" ? "" : ` ${entered.office ?? ""}`);
      let batch = latest.get(name);
      if (!batch || (isHeader && (batch.headed || typeof entered === "string"))) {
        latest.set(name, (batch = { ordinal: ++batches, headed: false }));
      }
      batch.headed ||= isHeader;
      // A group of disbursements is decided as one, so a chunk runs on to its end.
      if (!mayBeInGroup(line, key, entered) && gauge.cut()) {
        yield { records: body.length, body };
        body = [];
      }
      body.push([line, batch.ordinal, entered]);
      gauge.add(entered);
    }
  }
  if (body.length > 0) yield { records: body.length, body };
}
