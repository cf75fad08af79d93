/**
 * The public library. Its types are declared in this package and mention no other, so that the
 * rest of Fundline can change without changing them.
 */
export { formatAmount, parseAmount } from "./amounts.ts";
export { check, type CheckOptions, type CheckResult, type Message, type Outcome } from "./check.ts";
export { explain, type Explanation, type Severity } from "./explain.ts";
export { InputError } from "./input-error.ts";
export { type PasCard, type PasLine, readPas, writePasBatch } from "./pas.ts";
