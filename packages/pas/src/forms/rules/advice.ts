import type { Code } from "../../cards/findings.ts";

const LOWER_OR_INCREASE = "Lower the amount, or increase the grant first.";
const LOWER_OR_DISTRIBUTE = "Lower the amount, or have more funds distributed first.";
const ANOTHER_NUMBER = "If it really is a second one, give it a number of its own.";

/** The catalogue's remedies are for a line on the recycle file. These are for a form, which has entered nothing. */
export const ADVICE: Partial<Record<Code, string>> = {
  "005": "Lower the amount, or enter the new appropriation too.",
  "010": "Lower the amounts, or enter the new apportionment too.",
  "013": "Lower the amounts, or ask Headquarters for more.",
  "038": LOWER_OR_DISTRIBUTE,
  "039": LOWER_OR_DISTRIBUTE,
  "040": LOWER_OR_DISTRIBUTE,
  "041": LOWER_OR_DISTRIBUTE,
  "042": LOWER_OR_DISTRIBUTE,
  "067": LOWER_OR_INCREASE,
  "068": LOWER_OR_INCREASE,
  "078": "Name the payee first, from the grant's page.",
  "133": "Leave the payee blank here, and change it from the grant's page.",
  "141": "Choose the letter of credit that falls with the grant.",
  "271": "Pay it by hand and give that schedule's number, or ask Headquarters to pay it.",
  "276": `It has been entered before. ${ANOTHER_NUMBER}`,
  "287": "Record the grantee's refund, or lower the bill.",
  "290": `It has been entered before. ${ANOTHER_NUMBER}`,
  "291": LOWER_OR_DISTRIBUTE,
  "300": LOWER_OR_DISTRIBUTE,
  "OVER-ALLOTMENT": LOWER_OR_DISTRIBUTE,
};
