import { type FieldValue, sum, UserError, writeRecord } from "@fundline/shared";
import type { Values } from "./cards/fields.ts";
import { BATCH_HEADER, CARD_KEY, CARD_WIDTH, HEADER_LAYOUT, layoutOf } from "./cards/layouts.ts";
import { RULEBOOK } from "./subjects.ts";

/** A transaction to be punched. Its `tac` includes any suffix: `176N`. */
export type Card = Values & { readonly tac: string };

function writeCard(batch: string, { tac, ...values }: Card): string {
  const format = RULEBOOK.tacs.find((standard) => tac.startsWith(standard.tac))?.format ?? "7";
  const layout = layoutOf(format, (values.line_code ?? "").padStart(28));
  const homeless = Object.entries(values).find(
    ([field, value]) => value !== undefined && !(field in layout),
  );
  if (homeless) throw new UserError(`a card for TAC ${tac} has no ${homeless[0]}`);
  const key = { batch, tac: tac.slice(0, 3), modifier: tac.slice(3) };
  return writeRecord<string>(
    { ...CARD_KEY, ...layout },
    { ...key, ...(values as Record<string, FieldValue>) },
    CARD_WIDTH,
  );
}

/** A batch's cards under a header that agrees with them. */
export function writeBatch(batch: string, cards: readonly Card[]): string {
  const lines = cards.map((card, at) => {
    try {
      return writeCard(batch, card);
    } catch (error) {
      throw error instanceof UserError ? new UserError(`card ${at + 1}: ${error.message}`) : error;
    }
  });
  const totals = {
    count: cards.length + 1,
    amount: sum(cards.map(({ amount = 0n }) => amount)),
    amount_2: sum(cards.map(({ amount_2 = 0n }) => amount_2)),
  };
  const header = writeRecord<string>(
    { ...CARD_KEY, ...HEADER_LAYOUT },
    { batch, tac: BATCH_HEADER, ...totals },
    CARD_WIDTH,
  );
  return [header, ...lines].map((line) => `${line}\n`).join("");
}
