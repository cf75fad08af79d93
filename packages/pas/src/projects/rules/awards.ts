import type { Books, Check, Effect, Financial } from "../../books/rules/contract.ts";
import type { ControlRecord } from "../../books/rules/records.ts";
import { effectiveDate, isReversal, NOTHING } from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import { ATTRIBUTES } from "../../tables/attributes.ts";

// What identifies a project as a federal award: its FAIN, assistance listing and period of performance.

export const AWARD_FIELDS = ["fain", "listing", "starts", "ends", ...ATTRIBUTES] as const;

declare module "../../books/rules/contract.ts" {
  interface Subsidiary {
    /** By FAIN: the project that has it. */
    readonly fains: Map<string, ControlRecord["place"]>;
  }
}

/** One award may have money in several funds, but no other award may have its FAIN. */
function takenFain(fain: string, { place }: ControlRecord, { fains }: Books): Finding | undefined {
  const holder = fains.get(fain);
  return holder && holder.project !== place.project
    ? {
        code: "FAIN-TAKEN",
        field: "fain",
        detail: `it is that of ${holder.program} ${holder.project}`,
      }
    : undefined;
}

function outsidePeriod(
  t: Financial,
  { facts: { starts, ends } }: ControlRecord,
): Finding | undefined {
  const dated = effectiveDate(t);
  if (dated >= (starts ?? dated) && dated <= (ends ?? dated)) return undefined;
  const period = [starts && `from ${starts}`, ends && `to ${ends}`].filter(Boolean).join(" ");
  return {
    code: "OUTSIDE-PERIOD",
    field: "date",
    detail: `it is dated ${dated}, and the award runs ${period}`,
  };
}

export const checkAward: Check = (t, { record, facts, movement, generated }, books) => {
  const pays = (movement.disbursed ?? 0n) > 0n && !generated && !isReversal(t);
  if (!facts) {
    const late = pays && outsidePeriod(t, record);
    return late ? [late] : NOTHING;
  }
  const findings = [
    facts.fain && !generated && takenFain(facts.fain, record, books),
    pays && outsidePeriod(t, record),
  ];
  const { starts, ends } = { ...record.facts, ...facts };
  if (starts && ends && ends < starts)
    findings.push({
      code: "INVALID",
      field: "ends",
      detail: `the award would end on ${ends}, before it starts on ${starts}`,
    });
  return findings.flatMap((finding) => finding || []);
};

export function noteFains(effects: readonly Effect[], { fains, undo }: Books): void {
  for (const { facts, record } of effects) {
    const fain = facts?.fain;
    if (!fain || fains.has(fain)) continue;
    fains.set(fain, record.place);
    undo?.push(() => fains.delete(fain));
  }
}
