import type { Day } from "../calendar.ts";
import { visible } from "../visible.ts";

/** Amounts are cents, counts are numbers, dates are `YYYY-MM-DD`, and a blank is undefined. */
export type Cell = string | number | bigint | undefined;

export type Cells = Readonly<Record<string, Cell>>;

export interface Column {
  readonly key: string;
  readonly heading: string;
  /** A `code` is text that looks like a number and must keep its zeros. */
  readonly kind: "text" | "code" | "amount" | "count" | "date";
  /** Characters on a printed page. Longer text wraps; nothing is cut. */
  readonly width: number;
  /**
   * Where a printed page shows it, if not in the grid: in its group's heading, or on lines of its
   * own beneath the row. Data formats give every column in every row.
   */
  readonly printed?: "in-heading" | "beneath";
  /** Its cells are made by `joinedLines`. In any other column, a line feed is printed as a blank. */
  readonly ofLines?: true;
  /** In CSV it follows the columns of every section, so that those of an earlier release keep their places. */
  readonly appended?: true;
}

export type ReportRow =
  | { readonly kind: "detail"; readonly cells: Cells }
  | { readonly kind: "heading"; readonly level: number; readonly text: string }
  | {
      readonly kind: "total";
      readonly level: number;
      readonly label: string;
      readonly cells: Cells;
    };

/** Rows come a page at a time, so that a report of any length is made in bounded memory. */
export type Pages<Row> = AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>;

/** Consecutive rows. Those that other copies of the report have too are known by a key. */
export interface Passage {
  readonly key?: string;
  readonly rows: () => readonly ReportRow[];
}

export interface Section {
  readonly title?: string;
  readonly columns: readonly Column[];
  readonly rows: Pages<ReportRow>;
  /** What CSV gives in its place, where its own rows would count an amount twice. Null for nothing. */
  readonly flat?: Section | null;
  /** The same rows for the text format, which lays out only the passages that no other copy has. */
  readonly inPassages?: { readonly pages: Pages<Passage>; readonly laidOut: LaidOut };
}

/** The text of passages, by their keys. Whoever keeps it may forget any. */
export interface LaidOut {
  get(key: string): string | undefined;
  set(key: string, text: string): void;
}

/** Who answers for a report, or for a part of it. A name that the books do not know is left to be written in. */
export interface SignOff {
  readonly subject: string;
  readonly preparedBy?: string;
  readonly certifiedBy?: string;
}

/** What every report is, and all that a renderer knows. */
export interface Report {
  /** Whose books it is from, once they have been told. */
  readonly agency?: string;
  readonly id: string;
  readonly title: string;
  readonly asOf: Day;
  /** By the clock. Only a PDF shows it, so the other formats of the same books have the same bytes. */
  readonly madeAt?: Date;
  /** Lines under the title: whose copy it is, its filters, its period. */
  readonly notes: readonly string[];
  readonly sections: readonly Section[];
  /** At the end of the printed formats, with room to sign. */
  readonly signOffs?: readonly SignOff[];
}

const ofKind =
  (kind: Column["kind"], usualWidth: number) =>
  (key: string, heading: string, width = usualWidth): Column => ({ key, heading, kind, width });

export const column = {
  text: ofKind("text", 30),
  code: ofKind("code", 7),
  amount: ofKind("amount", 18),
  count: ofKind("count", 7),
  date: ofKind("date", 10),
  inHeading: (shown: Column): Column => ({ ...shown, printed: "in-heading" }),
  beneath: (shown: Column): Column => ({ ...shown, printed: "beneath" }),
  appended: (shown: Column): Column => ({ ...shown, appended: true }),
  lines: (shown: Column): Column => ({ ...shown, printed: "beneath", ofLines: true }),
};

/** A cell of several lines, to which no line's own text can add another. */
export function joinedLines(lines: readonly string[]): string {
  return lines.map(visible).join("\n");
}

export function details(rows: readonly Cells[]): ReportRow[] {
  return rows.map((cells) => ({ kind: "detail", cells }));
}
