/** The columns that one kind of table may have. */
export interface SheetSpec {
  readonly columns: readonly string[];
  readonly required: readonly string[];
  /** The columns by which the table is recognised. The default is `required`. */
  readonly identifying?: readonly string[];
  readonly dates?: readonly string[];
  readonly amounts?: readonly string[];
  /** The default is `refuse`. A near miss of an absent column is refused either way. */
  readonly otherColumns?: "refuse" | "ignore";
}

export interface Sheet {
  /** The columns of the spec that the table has, in the table's order. */
  readonly headings: readonly string[];
  /** The headings of any other columns, which the spec lets pass unread. */
  readonly ignored: readonly string[];
  readonly decimalComma: boolean;
  rows(): AsyncIterable<Row[]>;
}

export interface Row {
  /** The line on which the row starts, or its number in the worksheet. */
  readonly line: number;
  /** Trimmed text by column name. Blank cells are absent. */
  readonly cells: Readonly<Record<string, string>>;
}
