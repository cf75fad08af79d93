import type { Card } from "@fundline/pas";
import { type Day, monthOf, plainAmount, shiftMonth } from "@fundline/shared";
import { csv, voucher } from "../../fixtures/dist/index.js";
import { CONTRACTS, PROJECTS } from "./agency.ts";
import type { Dice } from "./dice.ts";

/** Payments, new contracts and reversals. Some are refused for good, and some only until funds come. */
export function activityCards(dice: Dice, batch: string, count: number, date: Day): Card[] {
  const paid: Card[] = [];
  return Array.from({ length: count }, (_, at): Card => {
    const card = { ...dice.pick(PROJECTS), date, amount: BigInt(1 + dice.below(20_000_00)) };
    const payment = { ...card, tac: "301", document: `${batch.slice(1)}${at}` };
    const kind = dice.below(100);
    const reversed = kind < 6 ? paid.pop() : undefined;
    if (reversed) return { ...reversed, tac: "301R" };
    if (kind < 8) return { ...payment, project: `MISSING-${at}` };
    if (kind < 12) return { ...payment, amount: card.amount * 60n };
    if (kind < 40) return { ...card, tac: "176F", amount: card.amount * 3n };
    if (kind < 45) return { ...card, tac: "176RF" };
    paid.push(payment);
    return payment;
  });
}

/** They all post, in whatever order they come. */
export function increases(dice: Dice, date: Day): Card[] {
  const lasting = PROJECTS.filter(({ year }) => year === "X");
  return Array.from({ length: 20 }, () => ({
    ...dice.pick(lasting),
    tac: "176F",
    date,
    amount: BigInt(1 + dice.below(20_000_00)),
  }));
}

/** With no control totals, and the amount last, where a cut does most harm. */
export function asRows(batch: string, cards: readonly Card[]): string {
  const fields = [
    "tac",
    "program",
    "year",
    "allotment",
    "region",
    "area",
    "project",
    "date",
  ] as const;
  return csv(
    `batch,${fields.join(",")},amount`,
    cards.map((card) => [
      batch,
      ...fields.map((name) => card[name] ?? ""),
      plainAmount(card.amount ?? 0n),
    ]),
  );
}

/** Next month's voucher for each contract. In some the units do not add up. */
export function vouchers(dice: Dice, day: Day): string {
  const month = shiftMonth(monthOf(day), 1);
  return Array.from({ length: CONTRACTS }, (_, contract) => {
    const subsidized = dice.oneIn(6) ? 95 : 96;
    return voucher(day, { contract, month, subsidized, dollars: 10_000 + dice.below(30_000) });
  }).join("");
}

/** Adds, closings and deletions of file numbers drawn at random, so that some find no case or a twin. */
export function cases(dice: Dice, count: number, day: Day): string {
  return csv(
    "form,action,file_number,received,closed,closing_code,respondent",
    Array.from({ length: count }, () => {
      const serial = String(1 + dice.below(count)).padStart(4, "0");
      const number = `${dice.pick(["01", "05"])}-25-10-${serial}-1`;
      const action = dice.pick(["A", "A", "A", "C", "C", "D"]);
      if (action === "A")
        return ["930.1A", action, number, "2024-10-01", "", "", `Landlord ${dice.below(40)}`];
      return ["930.1A", action, number, "", ...(action === "C" ? [day, "01"] : ["", ""]), ""];
    }),
  );
}
