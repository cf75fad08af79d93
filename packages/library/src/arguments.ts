import { readSettings, today } from "@fundline/platform";
import { isDay, UserError } from "@fundline/shared";
import { InputError } from "./input-error.ts";

/** Callers in plain JavaScript have no compiler to stop them. */
export function contentOf(content: unknown): string | Uint8Array {
  if (typeof content === "string" || content instanceof Uint8Array) return content;
  throw new InputError("the content must be a string or a Uint8Array");
}

export function processingDateOf(date: string = today(readSettings({}))): string {
  if (isDay(date)) return date;
  throw new InputError(`date is "${date}"; expected a date such as 2025-09-30`);
}

/** Every fault of the input reaches the caller as the one public class. */
export function asInputError(error: unknown): unknown {
  return error instanceof UserError ? new InputError(error.message) : error;
}
