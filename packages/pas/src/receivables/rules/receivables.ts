import { addDays, type Cents, dollars, monthOf } from "@fundline/shared";
import { type Balances, STAGE_TACS } from "../../books/rules/balances.ts";
import type { Books, Control, Entry, Financial } from "../../books/rules/contract.ts";
import { balance, type ControlRecord } from "../../books/rules/records.ts";
import {
  effectiveDate,
  event,
  isReversal,
  plainEffect,
  propose,
  refuse,
  shortfall,
  signed,
} from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import { stagesOf } from "../../projects/rules/program-stages.ts";
import { isPriorYear, onProject, type ProjectRule } from "../../projects/rules/projects.ts";
import { withdraw, withdrawalOf } from "../../projects/rules/recoveries.ts";
import { hasNotBegun, MISCELLANEOUS_RECEIPTS } from "../../tables/appropriations.ts";
import { type Refund, refundUndone } from "./collections.ts";

// Money that a grantee was paid and must give back. A project has one receivable at a time, which
// ages from its due date.

export function outstanding(project: ControlRecord): Cents {
  return balance(project, "billed") - balance(project, "collected");
}

const NONE: Finding = { code: "267", field: "project" };

/** An adjustment names its receivable by carrying the bill's date. */
function otherDate(t: Financial, { facts: { billedOn } }: ControlRecord): Finding[] {
  return t.values.date === billedOn
    ? []
    : [{ code: "270", field: "date", detail: `the bill is dated ${billedOn}` }];
}

/** A bill may be entered late, and a refund may come before its bill. But no debt is older than the fund that paid it. */
function tooEarly(t: Financial): Finding[] {
  return !t.history && hasNotBegun(t.fund, monthOf(effectiveDate(t)))
    ? [{ code: "269", field: "date", detail: `the fund begins with fiscal ${t.fund.fiscalYear}` }]
    : [];
}

const bill: ProjectRule = (t, project) => {
  const [billed, owed] = [balance(project, "billed"), outstanding(project)];
  const effect = plainEffect(t, project, { billed: signed(t) });
  if (isReversal(t)) {
    if (billed === 0n) return refuse(NONE);
    const excess =
      t.amount > billed
        ? [shortfall("248", t.amount, billed)]
        : t.amount > owed
          ? [shortfall("249", t.amount, owed)]
          : [];
    return propose(effect, [...excess, ...otherDate(t, project)]);
  }
  if (owed > 0n)
    return refuse({
      code: "266",
      detail: `${dollars(owed)} is owed on the bill of ${project.facts.billedOn}`,
    });
  const billedOn = effectiveDate(t);
  return propose(
    { ...effect, facts: { billedOn, dueOn: addDays(billedOn, t.program.daysToPay) } },
    tooEarly(t),
  );
};

const adjust: ProjectRule = (t, project) => {
  const owed = outstanding(project);
  if (owed === 0n) return refuse(NONE);
  const excess =
    isReversal(t) && t.amount > owed ? [shortfall("263/receivable", t.amount, owed)] : [];
  return propose(plainEffect(t, project, { billed: signed(t) }), [
    ...excess,
    ...otherDate(t, project),
  ]);
};

/** A reversal goes by the year of the collection that it undoes, not by its own. */
function refundIn(t: Financial, project: ControlRecord, books: Books): Refund {
  if (isReversal(t)) return refundUndone(books, project, t.values.document ?? "", t.amount);
  const priorYear = isPriorYear(project, books) ? t.amount : 0n;
  return { priorYear, withdrawn: withdrawalOf(t, project, priorYear, books) };
}

/** What is collected was never really spent, so every stage comes down with the disbursements. */
const collect: ProjectRule = (t, project, books) => {
  const [collected, owed] = [balance(project, "collected"), outstanding(project)];
  if (isReversal(t) && t.amount > collected) return refuse(shortfall("251", t.amount, collected));
  if (!isReversal(t) && owed === 0n) return refuse(NONE);
  if (!isReversal(t) && t.amount > owed) return refuse(shortfall("250", t.amount, owed));

  const movement: Balances = { collected: signed(t) };
  const entries: Entry[] = [{ tac: t.tac.code + t.modifier, amount: t.amount }];
  for (const stage of [...stagesOf(t.program), "disbursed" as const].toReversed()) {
    movement[stage] = -signed(t);
    entries.push({ tac: STAGE_TACS[stage] + (isReversal(t) ? "G" : "RG"), amount: t.amount });
  }
  const { priorYear, withdrawn } = refundIn(t, project, books);
  const unapportioned = withdraw(books, withdrawn, signed(t, 1n), { movement, entries });

  const findings = tooEarly(t);
  if (t.tac.rule === "collect-finally" && !isReversal(t) && t.amount < owed) {
    findings.push({
      code: "252",
      field: "amount",
      detail: `${dollars(owed - t.amount)} is still owed`,
    });
  }
  const events = [
    event(t.tac, signed(t)),
    event(t.tac, signed(t, t.amount - priorYear), "this-year"),
    event(t.tac, signed(t, priorYear), "prior-year"),
    ...unapportioned,
  ];
  return propose({ record: project, entries, movement, events }, findings);
};

export const receivableRules = {
  bill: onProject(bill),
  "adjust-bill": onProject(adjust),
  collect: onProject(collect),
  "collect-finally": onProject(collect),
};

export const receivableControls: readonly Control[] = [
  {
    level: "project",
    allow: { disbursed: "273", collected: null },
    used: { billed: "273" },
    when: (_, project, movement) =>
      project.place.fund !== MISCELLANEOUS_RECEIPTS &&
      ("billed" in movement || outstanding(project) > 0n),
  },
];
