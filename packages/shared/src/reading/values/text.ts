import { storable } from "../../storable.ts";
import { isDash, isErrorValue } from "./reading.ts";

// How text goes into a CSV cell and comes out of one. `unguarded` undoes `guarded`, whatever the text.

/** A formula, a spreadsheet's error or a dash for nothing; or any of them behind apostrophes of its own. */
function seemsNoText(text: string): boolean {
  if (/^\w/.test(text)) return false;
  const bare = text.replace(/^'+/, "");
  return /^[=+\-@\t\r]/.test(bare) || isErrorValue(bare) || isDash(bare);
}

/** Puts an apostrophe before text that a spreadsheet would run, or our reader take for something else. */
export function guarded(text: string): string {
  return seemsNoText(text) ? `'${text}` : text;
}

export function isGuarded(cell: string): boolean {
  return cell.startsWith("'") && seemsNoText(cell);
}

export function unguarded(cell: string): string {
  return isGuarded(cell) ? cell.slice(1) : cell;
}

/**
 * Text in the one spelling that a file gives it: trimmed, with line feeds for line ends, no
 * byte-order or DOS end marks, and each accent joined to its letter, which a Mac may save apart.
 */
export function asRead(text: string): string {
  if (!/[^ -~]/.test(text)) return text.trim();
  return storable(text)
    .replace(/\r\n?|\x85/g, "\n")
    .replace(/[\x1a\ufeff]/g, "")
    .trim()
    .normalize();
}
