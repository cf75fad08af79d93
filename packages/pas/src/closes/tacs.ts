import { BY_SYSTEM, PROJECT_ALONE, type StandardTac } from "../tables/standard-tacs.ts";

const closeout = {
  format: "7",
  required: PROJECT_ALONE,
  optional: "year document amount",
  handbook: "meaning",
} as const;

// prettier-ignore
export const CLOSE_TACS = [
  { ...BY_SYSTEM, tac: "496", title: "Unconfirmed disbursement", rule: "unconfirmed-disbursement", postings: "101000/201000", handbook: "meaning" },
  { ...BY_SYSTEM, tac: "498", title: "Unconfirmed deposit", rule: "unconfirmed-deposit", postings: "deposit 103000/101000; returned-check 127500/101000", handbook: "meaning" },
  { ...closeout, tac: "901", title: "Closeout", rule: "close-out", suffixes: "R", words: { closeout: "" } },
  { ...closeout, tac: "902", title: "Reinstatement", rule: "reinstate", words: { reinstate: "" } },
  { ...BY_SYSTEM, tac: "990", title: "Closing entry", rule: "close-accounts" },
  { ...BY_SYSTEM, tac: "991", title: "Project purged", rule: "purge" },
  { ...BY_SYSTEM, tac: "992", title: "Merged into the M account", rule: "merge" },
] as const satisfies readonly StandardTac[];
