import { type Balances, namesIn, STAGE_TACS, STAGES } from "../../books/rules/balances.ts";
import type { Books, Effect, Financial, Rule } from "../../books/rules/contract.ts";
import { balance, type ControlRecord, emptyRecord, recordAt } from "../../books/rules/records.ts";
import { placeOf } from "../../books/rules/rule.ts";
import { nothingToDrawOn } from "../../funding/rules/control-levels.ts";
import { HEADQUARTERS } from "../../tables/offices.ts";
import { obligationEvents, type ProjectRule } from "./projects.ts";

/**
 * A project draws on one subassignment. So when Headquarters adds to it (suffix F) from another
 * area's, the whole project moves there, and that area must have room for all of it.
 */
export function mayMove(stay: Rule, rule: ProjectRule): Rule {
  return (t, books) => {
    if (t.modifier !== "F" || t.office?.code !== HEADQUARTERS) return stay(t, books);
    const from = recordAt(books.records, placeOf(t));
    if (!isMove(t, from)) return stay(t, books);
    const to = emptyRecord(books.records, placeOf(t));
    if (nothingToDrawOn(t.program, to)) return stay(t, books);

    const { findings, effects } = rule(t, from, books);
    const { region, area } = from.place;
    return {
      findings: [
        ...findings,
        {
          code: "PROJECT-MOVED",
          field: "area",
          detail: `it was under region ${region}, area ${area}`,
        },
      ],
      effects: [
        carry(t, from, from, -1n, books),
        { ...carry(t, from, to, 1n, books), facts: from.facts },
        ...effects.map((effect) => ({ ...effect, record: to })),
      ],
    };
  };
}

/** One with a receivable, a letter of credit or the like stays where those are accounted for. */
function isMove({ values }: Financial, { exists, place, balances, facts }: ControlRecord): boolean {
  return (
    exists &&
    (values.region !== place.region || values.area !== place.area) &&
    values.allotment === place.allotment &&
    !facts.closedOn &&
    !facts.purgedIn &&
    namesIn(balances).every((name) => name in STAGE_TACS || balances[name] === 0n)
  );
}

/** In the ledger, what is still owed follows the project. What was spent stays where it was spent. */
function carry(
  t: Financial,
  project: ControlRecord,
  record: ControlRecord,
  sign: bigint,
  books: Books,
): Effect {
  const stages = STAGES.filter((stage) => balance(project, stage) > 0n).toReversed();
  const movement: Balances = Object.fromEntries(
    stages.map((stage) => [stage, sign * balance(project, stage)]),
  );
  const unpaid = (stage: "reserved" | "obligated") =>
    (movement[stage] ?? 0n) - (movement.disbursed ?? 0n);
  return {
    record,
    generated: true,
    entries: stages.map((stage) => ({
      tac: STAGE_TACS[stage] + (sign < 0n ? "RG" : "G"),
      amount: balance(project, stage),
    })),
    movement,
    events: obligationEvents(
      books,
      t.program,
      { reserved: unpaid("reserved"), obligated: unpaid("obligated") },
      false,
    ),
  };
}
