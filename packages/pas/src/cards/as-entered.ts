import { cut, type Field } from "@fundline/shared";
import { DECIMAL_COMMA, type Entered, GIVEN_BATCH, masked } from "./entered.ts";
import { ADDRESS_LINES, CARD_LAYOUTS } from "./layouts.ts";

/** A card as it was punched, or a row as its cells, with any bank account masked. */
export function asEntered(entered: Entered): string {
  if (typeof entered !== "string") {
    const cells = Object.entries(entered).filter(
      ([name]) => name !== DECIMAL_COMMA && name !== GIVEN_BATCH,
    );
    const isAccount = (name: string) => namesAccount(name === "value" ? entered.field : name);
    return cells
      .map(([name, cell]) => `${name}=${isAccount(name) ? masked(cell) : cell}`)
      .join(" | ");
  }
  const field = accountFieldOf(entered);
  if (!field) return entered;
  const account = cut(entered, field);
  const at = entered.indexOf(account, field.first - 1);
  return entered.slice(0, at) + masked(account) + entered.slice(at + account.length);
}

/** Whether `asEntered` has anything to mask. */
export function holdsAccount(entered: Entered): boolean {
  if (typeof entered === "string") {
    const field = accountFieldOf(entered);
    return field !== undefined && cut(entered, field) !== "";
  }
  return Object.entries(entered).some(
    ([name, cell]) => cell !== "" && namesAccount(name === "value" ? entered.field : name),
  );
}

const namesAccount = (field = "") => /^(bank.?account|tin)$/i.test(field);

function accountFieldOf(card: string): Field | undefined {
  const { field, value } = CARD_LAYOUTS.correction;
  if (card.charAt(3) === "8" && field && namesAccount(cut(card, field))) return value;
  // A refused card's line code may be the very thing that was mistyped.
  const { routing, bank_account } = ADDRESS_LINES.C;
  const isOtherLine = /[ABDE]/i.test(card.charAt(27)) && !/^\d{9}$/.test(cut(card, routing));
  return card.charAt(3) === "7" && !isOtherLine ? bank_account : undefined;
}
