import type { Address } from "../../payees/rules/addresses.ts";
import type { Program } from "../../tables/programs.ts";

/** How Treasury is to make a payment. One schedule has one payment type and one entry class. */
export interface Terms {
  readonly payment_type: string;
  readonly entry_class: string;
  /** Whether Treasury may take the payee's debts from it. Left blank, it may. */
  readonly offset: string | undefined;
}

const PAYMENT_TYPES = ["Vendor", "Miscellaneous", "Refund"];

/** The payee's own word, then its program's, then what suits an organization. */
export function termsOf(payee: Address, program?: Pick<Program, "terms">): Terms {
  const type = (payee.payment_type ?? program?.terms.payment_type)?.toUpperCase();
  const offset = payee.offset ?? program?.terms.offset;
  return {
    payment_type: PAYMENT_TYPES.find((known) => known.toUpperCase() === type) ?? "Vendor",
    entry_class: payee.entry_class ?? program?.terms.entry_class ?? "CCD",
    offset: offset && (/^y/i.test(offset) ? "yes" : "no"),
  };
}
