import { dollars } from "@fundline/shared";
import type { Balances } from "../../books/rules/balances.ts";
import type {
  Books,
  Effect,
  Financial,
  Posted,
  Proposal,
  Source,
} from "../../books/rules/contract.ts";
import { balance, type ControlRecord } from "../../books/rules/records.ts";
import {
  isReversal,
  plainEffect,
  propose,
  secondAmountFault,
  signed,
} from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import { addressKey } from "../../payees/rules/addresses.ts";
import { withDescriptions } from "../../projects/rules/project-data.ts";
import { onProject } from "../../projects/rules/projects.ts";
import { moveCharge, recharge, reversalRecharged } from "./moved-charges.ts";
import { noteRelease } from "./paid-once.ts";
import { makePayment } from "./register.ts";
import { returnCheck } from "./returned-checks.ts";
import { beyondPayments, reverse } from "./reversals.ts";

/** A group's reversal is an offset: it is taken out of the group's own check. */
const disburse = onProject((t, project, books) =>
  withDescriptions(
    t,
    project,
    isReversal(t) && t.tac.rule !== "disburse-in-group"
      ? reverse(t, project, books)
      : pay(t, project, books),
  ),
);

export const paymentRules = {
  disburse,
  "disburse-finally": disburse,
  "disburse-in-group": disburse,
  "return-check": returnCheck,
  "move-charge": moveCharge,
};

/** The second amount is a fee that the payee owes. The project is charged the whole amount, and paid the rest. */
function pay(t: Financial, project: ControlRecord, books: Books): Proposal {
  const findings = isReversal(t) ? offsetFindings(t, project) : payeeFindings(project, books);
  const movement: Balances = { disbursed: signed(t) };
  const fee = isReversal(t) ? undefined : t.values.amount_2;
  if (fee) {
    movement.fees = fee;
    findings.push(...secondAmountFault(t));
    if (fee > t.amount) findings.push({ code: "043", field: "amount_2" });
  }
  if (t.tac.rule === "disburse-finally") {
    const left = balance(project, t.program.lastStage) - balance(project, "disbursed") - t.amount;
    if (left > 0n)
      findings.push({ code: "091", field: "amount", detail: `${dollars(left)} is left` });
  }

  const effect = plainEffect(t, project, movement);
  const reversed = reversalRecharged(t, books);
  if (reversed) return recharge(t, effect, reversed, findings, books);
  const kind = t.tac.rule === "disburse-in-group" ? "grouped" : "single";
  return propose(paying(effect, books, { kind, amount: signed(t), fee }), findings);
}

/** The effect, with the payment that it makes. */
export function paying(
  { record, entries, movement, events }: Effect,
  books: Books,
  particulars: Parameters<typeof makePayment>[3],
): Effect {
  const alongside = (posted: Posted, source: Source) =>
    noteRelease(books, makePayment(books, posted, source, particulars), source);
  return { record, entries, movement, events, alongside };
}

function payeeFindings({ place }: ControlRecord, books: Books): Finding[] {
  const paysFor = books.payees.get(addressKey(place.program, place.project));
  if (paysFor === undefined) return [{ code: "078", field: "project" }];
  const detail = "the one on file was entered by another region";
  return paysFor === "" || paysFor === place.region
    ? []
    : [{ code: "078", field: "project", detail }];
}

function offsetFindings(t: Financial, project: ControlRecord): Finding[] {
  const fault = beyondPayments(t, project);
  return fault ? [fault] : [];
}
