import { z } from "zod";
import { plainAmount } from "./money.ts";
import { readAmount } from "./reading/index.ts";

// Each schema's message completes the words "expected ...".

export const matching = (pattern: RegExp, expected: string) => z.string().regex(pattern, expected);

export const prose = (longest: number) => z.string().max(longest, `at most ${longest} characters`);

export const oneOf = (words: readonly string[]) =>
  z
    .string()
    .toLowerCase()
    .refine((word) => words.includes(word), `one of ${words.join(", ")}`);

export const someOf = (words: readonly string[]) =>
  z
    .string()
    .transform((cell) => cell.toLowerCase().split(/[\s,;]+/))
    .refine((given) => given.every((word) => words.includes(word)), `any of ${words.join(", ")}`)
    .transform((given) => words.filter((word) => given.includes(word)).join(" "));

export const yesOrNo = z
  .string()
  .regex(/^(y|yes|true|1|n|no|false|0)$/i, "yes or no")
  .transform((word): string => (/^[yt1]/i.test(word) ? "yes" : "no"));

export const dollarAmount = z
  .string()
  .refine((cell) => (readAmount(cell).value ?? -1n) >= 0n, "an amount in dollars")
  .transform((cell) => plainAmount(readAmount(cell).value ?? 0n));
