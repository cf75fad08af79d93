import { plainAmount, readAmount } from "@fundline/shared";
import { InputError } from "./input-error.ts";

/** The cents in dollars as people write them: `$1,234.50`, `1234.5`, `(5.00)`. It never rounds. */
export function parseAmount(text: string): bigint {
  if (typeof text !== "string") throw new InputError("an amount to parse must be a string");
  const { value, problem } = readAmount(text);
  if (value === undefined) throw new InputError(`cannot read "${text}": ${problem}`);
  return value;
}

/** Cents as a plain decimal with two places: `-1234.50`. */
export function formatAmount(cents: bigint): string {
  if (typeof cents !== "bigint") throw new InputError("an amount must be a bigint of cents");
  return plainAmount(cents);
}
