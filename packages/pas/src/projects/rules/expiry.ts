import { monthOf } from "@fundline/shared";
import { type Balances, STAGE_TACS } from "../../books/rules/balances.ts";
import type { Check, Entry } from "../../books/rules/contract.ts";
import { balance } from "../../books/rules/records.ts";
import {
  effectiveDate,
  event,
  isReversal,
  NOTHING,
  propose,
  refuse,
  shortfall,
  signed,
} from "../../books/rules/rule.ts";
import { stagesOf } from "./program-stages.ts";
import { hasExpired } from "../../tables/appropriations.ts";
import { onProject } from "./projects.ts";

/** PAS 5-8f: an audit finding or a cost overrun may still raise an expired fund's obligation. */
const adjustUpward = onProject((t, project, { openMonth }) => {
  if (!hasExpired(t.fund, openMonth))
    return refuse({
      code: "083",
      field: "tac",
      detail: `fund ${t.fund.name} has not expired; use the suffix F`,
    });
  if (project.facts.obligatedIn === undefined)
    return refuse({ code: "FUND-EXPIRED", detail: "the project was never obligated" });
  const adjusted = balance(project, "adjusted_upward");
  if (isReversal(t) && t.amount > adjusted) return refuse(shortfall("064", t.amount, adjusted));
  const movement: Balances = { adjusted_upward: signed(t) };
  const entries: Entry[] = [{ tac: t.tac.code + t.modifier, amount: t.amount }];
  for (const stage of stagesOf(t.program).toReversed()) {
    movement[stage] = signed(t);
    entries.push({ tac: STAGE_TACS[stage] + (isReversal(t) ? "RG" : "G"), amount: t.amount });
  }
  return propose({ record: project, entries, movement, events: [event(t.tac, signed(t))] });
});

export const expiryRules = { "adjust-upward": adjustUpward };

/** Undoing a collection only puts back an obligation that was already made. */
const MAY_OBLIGATE: ReadonlySet<string> = new Set(["adjust-upward", "collect", "collect-finally"]);

export const checkExpiry: Check = (t, { movement }, { openMonth }) => {
  const { fund, program, tac } = t;
  if (
    !hasExpired(fund, t.history ? monthOf(effectiveDate(t)) : openMonth) ||
    MAY_OBLIGATE.has(tac.rule)
  )
    return NOTHING;
  const obligates = (["prevalidated", "reserved", program.obligationPoint] as const).some(
    (stage) => (movement[stage] ?? 0n) > 0n,
  );
  const detail =
    fund.year === "M"
      ? "it is a merged account"
      : `it was available through fiscal ${fund.availableThrough}`;
  return obligates ? [{ code: "FUND-EXPIRED", field: "year", detail }] : NOTHING;
};
