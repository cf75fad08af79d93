/** The columns that one kind of table may have. */
export interface SheetSpec {
  readonly columns: readonly string[];
  readonly required: readonly string[];
  /** The columns by which the table is recognised. The default is `required`. */
  readonly identifying?: readonly string[];
  readonly dates?: readonly string[];
  readonly amounts?: readonly string[];
  readonly counts?: readonly string[];
  readonly codes?: readonly string[];
  /** Those of the codes, such as a ZIP code or a bank account, in which a format's dashes and blanks mean nothing. */
  readonly numerals?: readonly string[];
  readonly texts?: readonly string[];
  /** Columns that have no effect. */
  readonly remarks?: readonly string[];
  /** Whether a row holds the control totals of others. */
  readonly isControl?: (cells: Row["cells"]) => boolean;
  /** The default is `refuse`. A near miss of an absent column is refused either way. */
  readonly otherColumns?: "refuse" | "ignore";
}

export const identifyingOf = (spec: SheetSpec) => spec.identifying ?? spec.required;

export interface Sheet {
  /** The columns of the spec that the table has, in the table's order. */
  readonly headings: readonly string[];
  /** The headings of any other columns, which the spec lets pass unread. */
  readonly ignored: readonly string[];
  readonly decimalComma: boolean;
  /** What a person sees in the file and is not among the rows, each as a phrase. */
  readonly unread: readonly string[];
  rows(): AsyncIterable<Row[]>;
}

export interface Row {
  /** The line on which the row starts, or its number in the worksheet. */
  readonly line: number;
  /** Trimmed text by column name. Blank cells are absent. */
  readonly cells: Readonly<Record<string, string>>;
}
