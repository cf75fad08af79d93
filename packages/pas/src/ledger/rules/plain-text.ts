import {
  type Cents,
  type Day,
  firstDayOf,
  lastDayOf,
  type Month,
  plainAmount,
} from "@fundline/shared";
import type { Posting } from "../../books/rules/contract.ts";
import type { Account } from "../../tables/accounts.ts";

// The ledger in the journal format of hledger.

/**
 * Whatever could end a description or a tag, or begin one, is written as in a URL. So is all that is
 * not ASCII, which hledger reads only in some locales.
 */
function inert(text: string): string {
  return text.replace(/[^\w ./()&'+#-]|^ | $/gu, (character) =>
    [...new TextEncoder().encode(character)]
      .map((byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`)
      .join(""),
  );
}

const usd = (amount: Cents) => `${plainAmount(amount)} USD`;

function tags(values: Readonly<Record<string, string | undefined>>): string {
  let text = "";
  for (const name in values) {
    const value = values[name];
    if (value) text += `${text ? ", " : "  ; "}${name}:${inert(value)}`;
  }
  return text;
}

export const PREAMBLE = `; Fundline's general ledger. An account is a fund and a ledger account, and debits are positive.
; In a description or a tag, % and two hex digits stand for a byte of UTF-8.

commodity 1000.00 USD

`;

/** The budgetary and memorandum accounts are of none of hledger's types. */
const TYPES: Partial<Record<Account["category"], string>> = {
  asset: "A",
  liability: "L",
  equity: "E",
  financing: "R",
  expense: "X",
};

export function declaration(fund: string, number: string, account: Account | undefined): string {
  const type = account && TYPES[account.category];
  return `account ${fund}:${number}${tags({ type, title: account?.title })}\n`;
}

export interface PlainEntry {
  readonly seq: string;
  readonly period: Month;
  readonly effectiveOn: Day;
  readonly description: string;
  readonly fund: string;
  readonly postings: readonly Posting[];
  readonly tags: Readonly<Record<string, string | undefined>>;
}

/** hledger goes by dates, and the books by periods, so an entry's date is kept within its period. */
function dateIn(period: Month, day: Day): Day {
  const month = period.slice(0, 7);
  if (day.startsWith(month)) return day;
  return day < month ? firstDayOf(month) : lastDayOf(month);
}

export function transaction(entry: PlainEntry): string {
  const { seq, period, effectiveOn, description, fund, postings } = entry;
  const date = dateIn(period, effectiveOn);
  const effective = date === effectiveOn ? undefined : effectiveOn;
  let text = `\n${date} (${seq}) ${inert(description)}${tags({ ...entry.tags, period, effective })}\n`;
  for (const { debit, credit, amount } of postings)
    text += `    ${fund}:${debit}  ${usd(amount)}\n    ${fund}:${credit}  ${usd(-amount)}\n`;
  return text;
}

/** It must follow its period's entries, and come before the closing entries of the same day. */
export function closeHeading(period: Month): string {
  return `\n${lastDayOf(period.slice(0, 7))} Close of ${period}${tags({ close: period })}\n`;
}

export function assertion(fund: string, account: string, net: Cents): string {
  return `    ${fund}:${account}  ${usd(0n)} = ${usd(net)}\n`;
}
