import { dollars } from "@fundline/shared";
import type { Finding } from "../catalogue/index.ts";
import { isBlank } from "../input/field-edits.ts";
import { addressKey } from "./addresses.ts";
import type { Books } from "./books.ts";
import { duplicatePayment } from "./duplicates.ts";
import { onProject } from "./projects.ts";
import type { ControlRecord } from "./records.ts";
import { type Financial, isReversal, plainEffect, propose, signed } from "./rule.ts";

/** The ten digits of a payment's amount in Treasury's file. */
export const LARGEST_SYSTEM_PAYMENT = 99_999_999_99n;

export const disbursementRules = {
  disburse: onProject((t, project, books) =>
    propose(plainEffect(t, project, { disbursed: signed(t) }), paymentFindings(t, project, books)),
  ),
};

/** With no schedule number the system pays; with one, the payment was made by hand (PAS 6-28a). */
export function isSystemPaid(t: Financial): boolean {
  return isBlank(t, "schedule");
}

/** A reversal corrects the books and pays nobody, so none of these apply to it. */
export function paymentFindings(t: Financial, { place }: ControlRecord, books: Books): Finding[] {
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

  if (isSystemPaid(t) && t.office && !t.office.station) {
    findings.push({
      code: "271",
      field: "schedule",
      detail: `${t.office.name} is not a disbursing station`,
    });
  } else if (isSystemPaid(t) && t.amount > LARGEST_SYSTEM_PAYMENT) {
    findings.push({
      code: "271",
      field: "schedule",
      detail: `Treasury's file carries at most ${dollars(LARGEST_SYSTEM_PAYMENT)}`,
    });
  }
  const duplicate = duplicatePayment(t, books);
  return duplicate ? [...findings, duplicate] : findings;
}
