import { DESCRIBED, PAYMENT_CARD, PROJECT, type StandardTac } from "../tables/standard-tacs.ts";

// prettier-ignore
export const PAYMENT_TACS = [
  { ...PAYMENT_CARD, tac: "301", title: "Disbursement", rule: "disburse", handbook: "meaning", words: { payment: "", pay: "", reversal: "R" } },
  { ...PAYMENT_CARD, tac: "302", title: "Final disbursement", rule: "disburse-finally", words: { "final payment": "" } },
  { format: "group", tac: "310", title: "Control for a group of disbursements", rule: "control-group", required: "program project count date", optional: "amount" },
  { ...PAYMENT_CARD, tac: "311", title: "Disbursement in a group", rule: "disburse-in-group", optional: `${DESCRIBED} schedule` },
  { ...PAYMENT_CARD, tac: "320", title: "Check returned or cancelled", rule: "return-check", required: `${PROJECT} document schedule`, optional: "year", postings: "490200/480100 101000/610000 570010/310710", words: { "returned check": "" } },
  { format: "charge", tac: "330", title: "Charge moved to another project", rule: "move-charge", required: `${PROJECT} document to_project`, optional: "year to_program to_year", yields: true, words: { "move charge": "" } },
] as const satisfies readonly StandardTac[];
