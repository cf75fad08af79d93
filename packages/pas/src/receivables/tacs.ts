import {
  BACK_TO_ALLOTMENT,
  PROJECT,
  type StandardTac,
  USUAL_FIELDS,
} from "../tables/standard-tacs.ts";

const receivable = {
  format: "8",
  suffixes: "R",
  required: PROJECT,
  optional: USUAL_FIELDS,
  postings: "131000/610000",
} as const;
const collection = {
  ...receivable,
  optional: `${USUAL_FIELDS} schedule`,
  postings: `101000/131000 570010/310710; this-year 490200/461000; prior-year 497200/445000 ${BACK_TO_ALLOTMENT}`,
} as const;

// prettier-ignore
export const RECEIVABLE_TACS = [
  { ...receivable, tac: "401", title: "Receivable billed", rule: "bill", words: { bill: "" } },
  { ...receivable, tac: "403", title: "Receivable adjusted", rule: "adjust-bill" },
  { ...collection, tac: "411", title: "Collection", rule: "collect", words: { refund: "" } },
  { ...collection, tac: "412", title: "Final collection", rule: "collect-finally" },
] as const satisfies readonly StandardTac[];
