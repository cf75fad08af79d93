import {
  ALLOTMENT,
  AREA,
  FUND,
  FUNDING_CARD,
  REGION,
  type StandardTac,
  USUAL_FIELDS,
} from "../tables/standard-tacs.ts";

// prettier-ignore
export const FUNDING_TACS = [
  { ...FUNDING_CARD, tac: "010", title: "Appropriation authorized", rule: "authorize", words: { authorize: "" } },
  { ...FUNDING_CARD, tac: "015", title: "Continuing resolution", rule: "continue-funding", postings: "411900/445000 109000/310100" },
  { ...FUNDING_CARD, tac: "020", title: "Appropriation realized", rule: "realize", optional: `${USUAL_FIELDS} amount_2`, postings: "411900/445000 101000/310100; warrant 101000/109000", words: { warrant: "" } },
  { ...FUNDING_CARD, tac: "024", title: "Reimbursements anticipated", rule: "anticipate", postings: "421000/445000" },
  { ...FUNDING_CARD, tac: "025", title: "Reimbursements realized", rule: "reimburse", postings: "425200/421000 101000/520000" },
  { ...FUNDING_CARD, tac: "030", title: "Apportionment", rule: "apportion", postings: "445000/451000", words: { apportion: "" } },
  { ...FUNDING_CARD, tac: "032", title: "Unfunded part of the apportionment", rule: "withhold", postings: "451000/459000" },
  { ...FUNDING_CARD, tac: "035", title: "Authorized, realized and apportioned", rule: "establish", required: `${FUND} amount_2 amount_3` },
  { ...FUNDING_CARD, tac: "040", title: "Allotment", rule: "allot", required: ALLOTMENT, postings: "451000/461000", words: { allot: "" } },
  { ...FUNDING_CARD, tac: "050", title: "Transfer between appropriations", rule: "transfer", required: `${FUND} to_program`, optional: `${USUAL_FIELDS} to_year`, postings: "out 445000/417000 310300/101000; in 417000/445000 101000/310200", words: { transfer: "" } },
  { ...FUNDING_CARD, tac: "060", title: "Program limitation", rule: "limit-program", required: ALLOTMENT },
  { ...FUNDING_CARD, tac: "061", title: "State limitation", rule: "limit-state", required: `${ALLOTMENT} state` },
  { ...FUNDING_CARD, tac: "062", title: "Regional limitation", rule: "limit-region", required: REGION },
  { ...FUNDING_CARD, tac: "064", title: "Area limitation", rule: "limit-area", required: AREA },
  { ...FUNDING_CARD, tac: "070", title: "Program spending limitation", rule: "limit-program-spending", required: ALLOTMENT },
  { ...FUNDING_CARD, tac: "071", title: "Program spending holdback", rule: "hold-back-program", required: ALLOTMENT },
  { ...FUNDING_CARD, tac: "072", title: "Regional spending limitation", rule: "limit-region-spending", required: REGION },
  { ...FUNDING_CARD, tac: "073", title: "Regional spending holdback", rule: "hold-back-region", required: REGION },
  { ...FUNDING_CARD, tac: "074", title: "Area spending limitation", rule: "limit-area-spending", required: AREA },
  { ...FUNDING_CARD, tac: "080", title: "Assignment", rule: "assign", required: REGION, handbook: "meaning", words: { assign: "" } },
  { ...FUNDING_CARD, tac: "082", title: "Subassignment", rule: "subassign", required: AREA, sender: "own-region", handbook: "meaning", words: { subassign: "" } },
] as const satisfies readonly StandardTac[];
