import { bytesOf, type NamedBytes } from "@fundline/shared";
import { z } from "zod";
import { typed } from "../schemas.ts";

// A spreadsheet that is read whole, and is no input file, comes inside the request, in base64.

const SHEET_BYTES = 25_000_000;

/** Room for two, as a form would spell them. */
export const WITH_SHEETS = { bodyLimit: SHEET_BYTES * 4 };

export const sheetContent = z
  .base64("expected a file's bytes in base64")
  .min(1, "choose a file; a page needs JavaScript to send one")
  .max(Math.ceil(SHEET_BYTES / 3) * 4, `a sheet may be at most ${SHEET_BYTES / 1e6} MB`);

export const sentSheet = z.object({ name: typed, content: sheetContent });

export const toNamedBytes = ({ name, content }: z.infer<typeof sentSheet>): NamedBytes => ({
  name,
  bytes: bytesOf(Buffer.from(content, "base64")),
});
