import { type Card, FIELDS, isFieldName, readTransactions, writeBatch } from "@fundline/pas";
import { bytesOf, isDay, openInput } from "@fundline/shared";
import { asInputError, contentOf, processingDateOf } from "./arguments.ts";
import { InputError } from "./input-error.ts";

/**
 * A PAS transaction, keyed by the names of its card's fields. Amounts are bigint cents, counts are
 * bigints, dates are `YYYY-MM-DD` and the rest is text. A blank field is absent.
 */
export interface PasCard {
  /** With any suffix: `176N`. */
  readonly tac: string;
  readonly amount?: bigint | undefined;
  readonly date?: string | undefined;
  readonly [field: string]: string | bigint | undefined;
}

export interface PasLine {
  /** Counts from 1. */
  readonly line: number;
  readonly batch: string;
  readonly card: PasCard;
  /** The fields that could not be read, and so are not in `card`. */
  readonly unreadable: readonly { readonly field: string; readonly problem: string }[];
}

/**
 * The transactions in PAS cards or a PAS spreadsheet, without the batch headers. It makes no edit:
 * `check` does. `date` is the processing date, which settles the century of a two-digit year.
 */
export async function readPas(
  content: string | Uint8Array,
  { date }: { readonly date?: string | undefined } = {},
): Promise<PasLine[]> {
  const lines: PasLine[] = [];
  try {
    const input = await openInput(bytesOf(contentOf(content)));
    for await (const line of readTransactions(input, processingDateOf(date))) lines.push(line);
  } catch (error) {
    throw asInputError(error);
  }
  return lines;
}

const textThat = (passes: (text: string) => boolean) => (value: unknown) =>
  typeof value === "string" && passes(value);
const unsigned = (value: unknown) => typeof value === "bigint" && value >= 0n;

const ONE_LINE = {
  fits: textThat((text) => !/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\u{10000}-\u{10FFFF}]/u.test(text)),
  expected: "one line of text, with one column to a character",
};

/** Any other value would be read back from its card as something else. */
const PUNCHABLE = {
  tac: {
    fits: textThat((text) => /^(?!000)\d{3}[A-Z]{0,2}$/.test(text)),
    expected: "three digits other than 000, and any suffix",
  },
  amount: { fits: unsigned, expected: "a bigint of cents, not negative" },
  count: { fits: unsigned, expected: "a bigint, not negative" },
  date: { fits: textThat(isDay), expected: "a date such as 2025-09-30" },
  code: ONE_LINE,
  prose: ONE_LINE,
};

/** 80-column cards under a header with their count and totals. Nothing is cut to make it fit. */
export function writePasBatch(batch: string, cards: readonly PasCard[]): string {
  if (typeof batch !== "string" || !/^[0-9A-Z]{3}$/i.test(batch))
    throw new InputError(`batch is "${batch}"; expected three letters or digits`);
  for (const [at, card] of cards.entries()) {
    for (const [field, value] of Object.entries({ ...card, tac: card.tac ?? "" })) {
      if (value === undefined) continue;
      if (field !== "tac" && !isFieldName(field))
        throw new InputError(`card ${at + 1}: ${field} is not a field of any card`);
      const { fits, expected } = PUNCHABLE[field === "tac" ? field : FIELDS[field].kind];
      if (!fits(value))
        throw new InputError(`card ${at + 1}: ${field} is "${value}"; expected ${expected}`);
    }
  }
  try {
    return writeBatch(batch, cards as readonly Card[]);
  } catch (error) {
    throw asInputError(error);
  }
}
