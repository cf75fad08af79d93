import { type Cents, dollars, lesser } from "@fundline/shared";
import type { Finding } from "../../catalogue/index.ts";
import { isBlank } from "../../input/field-edits.ts";
import type { Balances } from "../balances.ts";
import type { Books } from "../books.ts";
import { duplicatePayment } from "../duplicates.ts";
import { balance, type ControlRecord } from "../records.ts";
import {
  type Financial,
  isReversal,
  plainEffect,
  propose,
  secondAmountFault,
  signed,
} from "../rule.ts";
import { addressKey } from "./addresses.ts";
import { withDescriptions } from "./project-data.ts";
import { onProject } from "./projects.ts";

const disburse = onProject((t, project, books) => {
  const findings = paymentFindings(t, project, books);
  const movement: Balances = { disbursed: signed(t) };
  if (t.values.amount_2) movement.fees = feesOffset(t, project, findings);
  if (t.tac.rule === "disburse-finally" && !isReversal(t)) {
    const left = balance(project, t.program.lastStage) - balance(project, "disbursed") - t.amount;
    if (left > 0n)
      findings.push({ code: "091", field: "amount", detail: `${dollars(left)} is left` });
  }
  return withDescriptions(t, project, propose(plainEffect(t, project, movement), findings));
});

export const disbursementRules = {
  disburse,
  "disburse-finally": disburse,
  "disburse-in-group": disburse,
};

/** The second amount is a fee that the payee owes. The project is charged the whole amount, and paid the rest. */
function feesOffset(t: Financial, project: ControlRecord, findings: Finding[]): Cents {
  const [fee = 0n, offset] = [t.values.amount_2, balance(project, "fees")];
  findings.push(...secondAmountFault(t));
  if (!isReversal(t)) {
    if (fee <= t.amount && fee > t.amount - fee)
      findings.push({
        code: "043",
        field: "amount_2",
        detail: `the payee gets ${dollars(t.amount - fee)}`,
      });
    return fee;
  }
  if (fee > offset)
    findings.push({
      code: "090",
      field: "amount_2",
      detail: `only ${dollars(offset)} had been offset`,
    });
  return -lesser(fee, offset);
}

/** With no schedule number the system pays; with one, the payment was made by hand (PAS 6-28a). */
export function isSystemPaid(t: Financial): boolean {
  return isBlank(t, "schedule");
}

/** A reversal corrects the books and pays nobody, so none of these apply to it. */
function paymentFindings(t: Financial, { place }: ControlRecord, books: Books): Finding[] {
  if (isReversal(t)) return [];
  const findings: Finding[] = [];
  const paysFor = books.payees.get(addressKey(place.program, place.project));
  if (paysFor === undefined) findings.push({ code: "078", field: "project" });
  else if (paysFor !== "" && paysFor !== place.region) {
    findings.push({
      code: "078",
      field: "project",
      detail: "the one on file was entered by another region",
    });
  }
  const duplicate = duplicatePayment(t, books);
  return duplicate ? [...findings, duplicate] : findings;
}
