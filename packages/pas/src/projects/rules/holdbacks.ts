import { dollars } from "@fundline/shared";
import type { Control } from "../../books/rules/contract.ts";
import { balance } from "../../books/rules/records.ts";
import { isSystemPaid, plainEffect, propose, shortfall, signed } from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import { onProject } from "./projects.ts";

// A holdback is the figure, within a project's contract, past which a payment draws a warning.

export const holdbackRules = {
  "hold-back": onProject((t, project) => {
    const [before, disbursed] = [balance(project, "holdback"), balance(project, "disbursed")];
    const holdback = before + signed(t);
    const room = balance(project, t.program.lastStage) - before;
    const findings: Finding[] = [];
    if (signed(t) > 0n && t.amount > room) findings.push(shortfall("071", t.amount, room));
    // Taking it to zero lifts it.
    if (holdback !== 0n && holdback < disbursed) {
      findings.push({
        code: "070",
        field: "amount",
        detail: `it would be ${dollars(holdback)}, and ${dollars(disbursed)} is disbursed`,
      });
    }
    return propose(plainEffect(t, project, { holdback: signed(t) }), findings);
  }),
};

export const holdbackControls: readonly Control[] = [
  {
    level: "project",
    allow: { holdback: null },
    used: { disbursed: "077" },
    when: (t, project) => balance(project, "holdback") > 0n && isSystemPaid(t),
  },
  {
    level: "project",
    allow: { holdback: null },
    used: { disbursed: "094" },
    when: (t, project) => balance(project, "holdback") > 0n && !isSystemPaid(t),
  },
];
