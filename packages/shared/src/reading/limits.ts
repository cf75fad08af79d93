const MEBIBYTE = 1024 * 1024;

export const LIMITS = {
  fileBytes: 2048 * MEBIBYTE,
  /** Characters in a line of a fixed-column file, or in a row of a table. */
  lineLength: 65_536,
  /** Lines of a file or rows of a table, blank ones included. */
  rows: 25_000_000,
  /** Non-blank rows that are searched for a table's headings. */
  openingRows: 30,
  /** A workbook as it is saved. It is held in memory, because its index comes last. */
  workbookFileBytes: 128 * MEBIBYTE,
  /** A workbook once it is unpacked. */
  workbookBytes: 1024 * MEBIBYTE,
  /** A workbook's shared texts or its styles, unpacked. They are held in memory. */
  workbookTableBytes: 128 * MEBIBYTE,
  worksheets: 256,
  /** The files packed in a workbook. */
  workbookParts: 10_000,
  /** How far to the right a worksheet may hold a value. */
  worksheetColumns: 1024,
  /** A group of PAS disbursements, which is decided as one and so is held in memory. */
  groupLines: 50_000,
  groupCharacters: 16_000_000,
  /** From a voucher's header to its trailer. A record number has five digits. */
  voucherRecords: 99_999,
  voucherCharacters: 64_000_000,
  /** In one file for a reference table. */
  tableRows: 250_000,
} as const;

export function inMebibytes(bytes: number): string {
  return `${withCommas(bytes / MEBIBYTE)} MiB`;
}

export function withCommas(count: number): string {
  return count.toLocaleString("en-US");
}
