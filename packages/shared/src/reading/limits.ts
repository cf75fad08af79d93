const MEBIBYTE = 1024 * 1024;

export const LIMITS = {
  fileBytes: 4096 * MEBIBYTE,
  /** Characters in a line of a fixed-column file, or in a row of a table. */
  lineLength: 65_536,
  /** Lines of a file or rows of a table, blank ones included. */
  rows: 50_000_000,
  /** An xlsx workbook as it is saved. */
  workbookFileBytes: 128 * MEBIBYTE,
  /** An xlsx workbook once it is unpacked. */
  workbookBytes: 1024 * MEBIBYTE,
} as const;
