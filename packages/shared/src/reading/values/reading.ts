/** A value, or a lower-case phrase that says why there is none. */
export type Reading<T> =
  | { readonly value: T; readonly problem?: undefined }
  | { readonly value?: undefined; readonly problem: string };

/** A cell without the wrappings that keep a spreadsheet from changing it: `="080"` or `'080`. */
export function unwrap(text: string): string {
  const plain = (/[^ -~]/.test(text) ? text.normalize("NFKC") : text).trim();
  if (plain.startsWith("'")) return plain.slice(1).trim();
  return plain.startsWith('="') && plain.endsWith('"') ? plain.slice(2, -1).trim() : plain;
}

export function isErrorValue(cell: string): boolean {
  return /^#(?:N\/A|[A-Z/0]+[!?])$/i.test(cell);
}

/** Why a cell holds no value of any kind, if it does not. */
export function spreadsheetFault(cell: string): string | undefined {
  if (isErrorValue(cell)) return "it is a spreadsheet error; mend the formula";
  if (/^###+$/.test(cell)) return "the spreadsheet hid it; widen the column and save again";
  if (cell.startsWith("="))
    return "it is a formula with no saved result; calculate the workbook and save it, or enter the value";
  return undefined;
}

/** A dash that stands for an empty cell, or the rule that a database draws under its headings. */
export function isDash(cell: string): boolean {
  return /^'?[\p{Pd}\u2212](?:[\p{Pd}\u2212+]*[\p{Pd}\u2212])?$/u.test(cell);
}
