import { fiscalYearOf } from "@fundline/shared";
import { standardTac } from "../../books/rules/books.ts";
import type { Books, Control, Rule } from "../../books/rules/contract.ts";
import { recordAt } from "../../books/rules/records.ts";
import {
  event,
  isSystemPaid,
  placeOf,
  plainEffect,
  propose,
  refuse,
  secondAmountFault,
  signed,
} from "../../books/rules/rule.ts";
import { type Fund, hasExpired } from "../../tables/appropriations.ts";
import { fundingStep } from "./funding.ts";

// Where a fund's money comes from: warrants, continuing resolutions, transfers and reimbursements.

/** Notes the year on the fund's record, by which a transfer tells new money from an old balance. */
const appropriating =
  (rule: Rule): Rule =>
  (t, books) => {
    const { findings, effects } = rule(t, books);
    const facts = { appropriatedIn: fiscalYearOf(books.openMonth) };
    return { findings, effects: effects.map((effect) => ({ ...effect, facts })) };
  };

function holdsOldBalance({ key, fiscalYear }: Fund, { records, openMonth }: Books): boolean {
  const year = fiscalYearOf(openMonth);
  return (records.get(key)?.facts.appropriatedIn ?? fiscalYear ?? year) < year;
}

/** The second amount is the part of a warrant that takes the place of a continuing resolution. */
const realize: Rule = (t, { records }) => {
  const fund = recordAt(records, placeOf(t));
  const replaced = signed(t, t.values.amount_2 ?? 0n);
  if (replaced === 0n) return propose(plainEffect(t, fund, { realized: signed(t) }));
  const effect = plainEffect(t, fund, { realized: signed(t), resolution: -replaced });
  return propose(
    { ...effect, events: [event(t.tac, signed(t) - replaced), event(t.tac, replaced, "warrant")] },
    secondAmountFault(t),
  );
};

/** Authority, warrant and apportionment on one card, as its three amounts. */
const establish: Rule = (t, books) => {
  const { amount_2 = 0n, amount_3 = 0n } = t.values;
  const [realized, apportioned] = [signed(t, amount_2), signed(t, amount_3)];
  const generated = `${t.modifier}G`;
  return propose({
    record: recordAt(books.records, placeOf(t)),
    entries: [
      { tac: t.tac.code + t.modifier, amount: t.amount },
      { tac: `020${generated}`, amount: amount_2 },
      { tac: `030${generated}`, amount: amount_3 },
    ],
    movement: { authorized: signed(t), realized, apportioned },
    events: [
      event(standardTac(books, "020"), realized),
      event(standardTac(books, "030"), apportioned),
    ],
  });
};

/** Only unapportioned money can leave a fund; the controls see to that. */
const transfer: Rule = (t, books) => {
  const { records, openMonth } = books;
  const { fund, toFund } = t;
  const invalid = (detail: string) => refuse({ code: "018", field: "to_program", detail });
  if (!toFund) return invalid("to_program and to_year name no fund");
  if (toFund === fund) return invalid(`both sides are fund ${fund.name}`);
  const expired = [fund, toFund].find((side) => hasExpired(side, openMonth));
  if (expired) return invalid(`fund ${expired.name} has expired`);

  const [amount, isOldBalance] = [signed(t), holdsOldBalance(fund, books)];
  const out = {
    ...plainEffect(t, recordAt(records, placeOf(t)), { transferred: -amount }),
    events: [{ ...event(t.tac, amount, "out"), isOldBalance }],
  };
  const into = {
    record: recordAt(records, { ...placeOf(t), fund: toFund.key }),
    generated: true,
    entries: [{ tac: `${t.tac.code}${t.modifier}G`, amount: t.amount }],
    movement: { transferred: amount },
    events: [{ ...event(t.tac, amount, "in"), isOldBalance }],
  };
  return { findings: [], effects: [out, into] };
};

export const resourceRules = {
  realize: appropriating(realize),
  establish: appropriating(establish),
  transfer,
  "continue-funding": appropriating(fundingStep("resolution")),
  anticipate: fundingStep("anticipated"),
  reimburse: fundingStep("reimbursed"),
  withhold: fundingStep("unfunded"),
};

const IN_HAND = { realized: "008", resolution: "003", transferred: "012" } as const;

const IN_TREASURY = { realized: null, resolution: null, transferred: null, reimbursed: null };

export const resourceControls: readonly Control[] = [
  { level: "fund", allow: { authorized: "001" }, used: { realized: "006" } },
  { level: "fund", allow: { anticipated: "012" }, used: { reimbursed: "022" } },
  // A reimbursement may be apportioned while it is only anticipated, but not allotted until it has come.
  { level: "fund", allow: { ...IN_HAND, anticipated: "012" }, used: { apportioned: "005" } },
  { level: "fund", allow: { apportioned: "009" }, used: { allotted: "010", unfunded: "012" } },
  { level: "fund", allow: { apportioned: null }, used: { unfunded: "021" } },
  { level: "fund", allow: { ...IN_HAND, reimbursed: "012" }, used: { allotted: "010" } },
  { level: "fund", allow: { realized: "008" } },
  { level: "fund", allow: { resolution: "003" } },
  { level: "fund", allow: { reimbursed: "012" } },
  { level: "fund", allow: { unfunded: "012" } },
  // Only an override can get this far. A payment made by hand has already left, but the system's has not.
  { level: "fund", allow: IN_TREASURY, used: { disbursed: "101" }, when: (t) => !isSystemPaid(t) },
  { level: "fund", allow: IN_TREASURY, used: { disbursed: "NO-CASH" }, when: isSystemPaid },
];
