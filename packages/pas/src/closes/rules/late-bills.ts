import { STAGE_TACS } from "../../books/rules/balances.ts";
import { standardTac } from "../../books/rules/books.ts";
import type { Books, Effect, Financial } from "../../books/rules/contract.ts";
import {
  above,
  balance,
  type ControlRecord,
  type Facts,
  recordAt,
} from "../../books/rules/records.ts";
import { isReversal, placeOf, refuse, shortfall, signed } from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import { inHand } from "../../funding/rules/control-levels.ts";
import { onAnyProject, onProject } from "../../projects/rules/projects.ts";
import { stageEffect } from "../../projects/rules/stages.ts";
import { hasClosed, hasExpired } from "../../tables/appropriations.ts";

// 31 U.S.C. 1553(b): a bill that a closed fund would have borne is charged to a current fund of the
// same program. This obligates it there, under the same project number; an ordinary payment pays it.

function beyondLimits(t: Financial, closed: ControlRecord, current: ControlRecord): Finding[] {
  if (isReversal(t)) {
    const room = [balance(closed, "billed_late"), balance(current, "late_bills")];
    return room.filter((each) => t.amount > each).map((each) => shortfall("064", t.amount, each));
  }
  const [old, bearer] = [above(closed, "fund"), above(current, "fund")];
  const unspent = inHand(old.balances) - balance(old, "cancelled") - balance(old, "disbursed");
  const onePercent = (balance(bearer, "realized") + balance(bearer, "resolution")) / 100n;
  const limits = [
    ["CLOSED-BALANCE", unspent - balance(old, "billed_late")],
    ["ONE-PERCENT", onePercent - balance(bearer, "late_bills")],
  ] as const;
  return limits.flatMap(([code, room]) => (t.amount > room ? shortfall(code, t.amount, room) : []));
}

/** It is the same award and the same kind of cost. The PARK and DEFC are those of the money that pays. */
function inherited({ facts: from }: ControlRecord, { facts: held }: ControlRecord): Facts {
  const kept = (["fain", "object_class"] as const).filter((name) => from[name] && !held[name]);
  return Object.fromEntries(kept.map((name) => [name, from[name]]));
}

function obligating(
  t: Financial,
  to: Financial,
  closed: ControlRecord,
  current: ControlRecord,
  books: Books,
): Effect {
  const effect = stageEffect(to, to.program.lastStage, current, books);
  const generated = effect.entries.map(({ tac }) => ({
    tac: `${tac.slice(0, 3)}${t.modifier}G`,
    amount: t.amount,
  }));
  const facts = { ...effect.facts, ...inherited(closed, current) };
  return {
    ...effect,
    facts: Object.keys(facts).length > 0 ? facts : undefined,
    as: to,
    entries: [{ tac: t.tac.code + t.modifier, amount: t.amount }, ...generated],
    movement: { ...effect.movement, late_bills: signed(t) },
  };
}

const chargeLateBill = onAnyProject((t, closed, books) => {
  const { fund, toFund, program } = t;
  const invalid = (field: string, detail: string) => refuse({ code: "LATE-BILL", field, detail });
  if (!hasClosed(fund, books.openMonth)) return invalid("year", `fund ${fund.name} is not closed`);
  if (closed.facts.obligatedIn === undefined)
    return invalid("project", "the project was never obligated");
  if (!toFund || toFund === fund || hasExpired(toFund, books.openMonth))
    return invalid("to_year", `to_fund must name an unexpired fund of program ${program.code}`);

  const to: Financial = {
    ...t,
    fund: toFund,
    tac: standardTac(books, STAGE_TACS[program.lastStage]),
    modifier: `${t.modifier}F`,
  };
  const noted: Effect = {
    record: recordAt(books.records, placeOf(t)),
    generated: true,
    entries: [],
    movement: { billed_late: signed(t) },
    events: [],
  };
  const charge = onProject(
    (_, current) => ({
      findings: beyondLimits(t, closed, current),
      effects: [obligating(t, to, closed, current, books), noted],
    }),
    () => !isReversal(t),
  );
  return charge(to, books);
});

export const lateBillRules = { "charge-late-bill": chargeLateBill };
