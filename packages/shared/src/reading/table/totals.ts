import { counted } from "../../counted.ts";
import { type Cents, dollars } from "../../money.ts";
import { UnreadableInput } from "../unreadable-input.ts";
import { readAmount } from "../values/amount.ts";
import { isDash } from "../values/reading.ts";
import { saysDollarsAtMost } from "../values/unit.ts";
import type { NamedCells } from "./cells.ts";
import { type GridRow, type Header, quoted } from "./grid.ts";
import { identifyingOf, type Row, type SheetSpec } from "./spec.ts";

const LABEL = /\b(?:sub-?)?totals?\b|^\W*sum(?: of\b|\W*$)/i;
const BARE_LABEL = /^(?:grand |sub[- ]?)?totals?:?$/i;

/** Beside its label and figures, a totals row may say what it totals, or count a column. */
const MOST_OTHER_CELLS = 2;

export interface TotalsRow extends Row {
  readonly label: string;
}

/** A row with no key that is labelled as a total, or holds nothing but amounts. It comes without its label. */
export function asTotals(
  row: GridRow,
  header: Header,
  spec: SheetSpec,
): { label: string; rest: GridRow } | undefined {
  const at = row.cells.findIndex((cell) => LABEL.test(cell));
  const merged = row.covered?.map(({ left }) => left) ?? [];
  const filled = header.names.filter((_, each) => {
    const text = row.cells[each]?.trim();
    return each !== at && (merged.includes(each) || (text && !isDash(text)));
  });
  const among = (columns: readonly string[] = []) =>
    filled.filter((name) => name !== undefined && columns.includes(name)).length;
  const amounts = among(spec.amounts);
  const others = among(spec.columns) - amounts - among(spec.counts) - among(spec.remarks);
  // Where a table is known by a text, such as a fund's title, "Total" may be part of a record's.
  const labelled = header.names[at] ?? "";
  if (others > 0 && spec.texts?.includes(labelled) && identifyingOf(spec).includes(labelled))
    return undefined;
  // After a bare "Total" at the row's start, the key's column may hold a count or a sum.
  const leads =
    at <= header.names.findIndex(Boolean) &&
    BARE_LABEL.test(row.cells[at]?.trim() ?? "") &&
    !spec.texts?.includes(labelled);
  const isTotals =
    at < 0
      ? amounts > 0 && others === 0
      : others <= MOST_OTHER_CELLS && (leads || among(identifyingOf(spec)) === 0);
  if (!isTotals) return undefined;
  const cells = row.cells.map((cell, each) => (each === at ? "" : cell));
  return { label: row.cells[at] ?? "", rest: { ...row, cells, covered: [] } };
}

export function hasTotalForCode(cells: NamedCells, codes: readonly string[]): boolean {
  return codes.some((column) => BARE_LABEL.test(cells[column] ?? ""));
}

interface Table {
  readonly headings: readonly string[];
  readonly codes: readonly string[];
  readonly decimalComma: boolean;
}

/** A figure that runs down the table. A subtotal is what it has gained since any earlier total. */
function runningFigure() {
  let sum = 0n;
  let latest = 0n;
  const marks = new Set([0n]);
  return {
    add: (figure: bigint) => (sum += figure),
    mark: () => marks.add((latest = sum)),
    gives: (total: bigint) => marks.has(sum - total) && (total !== 0n || sum === latest),
    sinceMark: () => (sum === latest ? sum : sum - latest),
  };
}

/** Checks each totals row against the rows that it sums. Gives the lines that could not be checked. */
export async function checkTotals(
  pages: AsyncIterable<(Row | TotalsRow)[]>,
  spec: SheetSpec,
  { headings, codes, decimalComma }: Table,
): Promise<Set<number>> {
  const figures = new Map<string, ReturnType<typeof runningFigure>>();
  const running = (what: string, column = "") => {
    const figure = figures.get(`${what} ${column}`) ?? runningFigure();
    figures.set(`${what} ${column}`, figure);
    return figure;
  };
  const centsOf = (cell: string) => readAmount(cell, { decimalComma });
  const amounts = headings.filter((column) => spec.amounts?.includes(column));
  const unreadable = new Map<string, number>();
  const unchecked = new Set<number>();
  const above: TotalsRow[] = [];
  let last: Row | undefined;

  function add(row: Row): void {
    // A person may or may not have summed the control rows with the rest.
    for (const kind of spec.isControl?.(row.cells) ? ["all"] : ["all", "own"]) {
      running(`${kind} rows`).add(1n);
      for (const [column, cell] of Object.entries(row.cells)) {
        const { value } = centsOf(cell);
        running(`${kind} cells`, column).add(1n);
        if (value !== undefined) running(`${kind} sum`, column).add(value);
        else if (!unreadable.has(column)) unreadable.set(column, row.line);
      }
    }
    last = row;
  }
  const gives = (what: string, column: string, figure: bigint) =>
    ["all", "own"].some((kind) => running(`${kind} ${what}`, column).gives(figure));

  function checkSum(line: number, column: string, total: Cents): void {
    if (gives("sum", column, total)) return;
    const doubt = unreadable.has(column)
      ? `, without line ${unreadable.get(column)}, whose amount cannot be read`
      : "";
    throw new UnreadableInput(
      `the totals row has ${dollars(total)}, but the sum of its rows is ${dollars(running("own sum", column).sinceMark())}${doubt}. Look for a row that is missing, added or hidden, or mend the total.`,
      { line, column },
    );
  }

  function checkCount(line: number, column: string | undefined, count: bigint): void {
    const sums = [column ?? "", ...amounts].some((each) => gives("sum", each, count * 100n));
    if (sums || gives("cells", column ?? "", count) || gives("rows", "", count)) return;
    const rows = counted(Number(running("own rows").sinceMark()), "row");
    throw new UnreadableInput(
      `the totals row has ${count}, which is neither the count of its ${rows} nor their sum. Look for a row that is missing, added or hidden, or mend the total.`,
      { line, column },
    );
  }

  /** "Total: $300.00", "Total rows: 2" or "Total (2 cases)". */
  function checkLabel({ line, label }: TotalsRow): void {
    const count = /(?:[:(]|total) *(\d{1,9}) *(?:\)|(?:row|record|case|item|payment)s?\b)/i.exec(
      label,
    );
    if (count?.[1]) return checkCount(line, undefined, BigInt(count[1]));
    const figure = /(?:[:=]|\s(?=\$))([^:=]*)$/.exec(label)?.[1]?.trim() ?? "";
    const { value } = centsOf(figure);
    const [column] = amounts;
    if (value === undefined || (column && gives("sum", column, value))) return;
    if (/^\d+$/.test(figure)) checkCount(line, undefined, value / 100n);
    else if (column) checkSum(line, column, value);
  }

  function check(row: TotalsRow): void {
    const { line, cells } = row;
    checkLabel(row);
    if (!/\d/.test(row.label + Object.values(cells).join(""))) unchecked.add(line);
    for (const [column, cell] of Object.entries(cells)) {
      const { value, problem } = centsOf(cell);
      if (cell.startsWith("=") && problem) unchecked.add(line);
      else if (row.label === "" && problem) {
        if (saysDollarsAtMost(cell) || !amounts.includes(column)) continue;
        throw new UnreadableInput(
          `${quoted(cell)} stands in a row of its own, and is neither a total nor a word for dollars. Give the amounts in dollars, and take the row out.`,
          { line, column },
        );
      } else if (amounts.includes(column)) {
        if (value !== undefined) checkSum(line, column, value);
        else
          throw new UnreadableInput(`the totals row cannot be checked: ${problem}.`, {
            line,
            column,
          });
      } else if (/^\d+(?:\.0+)?$/.test(cell) && value !== undefined && cell !== last?.cells[column])
        checkCount(line, column, value / 100n);
    }
  }

  function checkIsNoTotal({ line, cells }: Row): void {
    const [column = ""] = amounts;
    const { value } = centsOf(cells[column] ?? "");
    if (value && gives("sum", column, value)) {
      throw new UnreadableInput(
        "this may be a record or a totals row: it has a record's codes, and the sum of the rows above it. Empty its other cells if it is a total, or else move it to the top.",
        { line },
      );
    }
  }

  for await (const page of pages) {
    for (const row of page) {
      if (!("label" in row)) {
        if (hasTotalForCode(row.cells, codes)) checkIsNoTotal(row);
        add(row);
      } else if (!last) above.push(row);
      else {
        check(row);
        for (const figure of figures.values()) figure.mark();
      }
    }
  }
  if (last) for (const row of above) check(row);
  return unchecked;
}
