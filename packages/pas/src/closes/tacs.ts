import { BY_SYSTEM, PROJECT, PROJECT_ALONE, type StandardTac } from "../tables/standard-tacs.ts";

const closeout = {
  format: "7",
  required: PROJECT_ALONE,
  optional: "year document amount",
  handbook: "meaning",
} as const;

// prettier-ignore
export const CLOSE_TACS = [
  { format: "charge", tac: "179", title: "Late bill of a closed fund", rule: "charge-late-bill", suffixes: "R", required: `${PROJECT} document`, optional: "year to_year", sender: "headquarters", yields: true, words: { "late bill": "" } },
  { ...BY_SYSTEM, tac: "496", title: "Unconfirmed disbursement", rule: "unconfirmed-disbursement", postings: "101000/201000", handbook: "meaning" },
  { ...BY_SYSTEM, tac: "498", title: "Unconfirmed deposit", rule: "unconfirmed-deposit", postings: "deposit 103000/101000; returned-check 127500/101000", handbook: "meaning" },
  { ...closeout, tac: "901", title: "Closeout", rule: "close-out", suffixes: "R", words: { closeout: "" } },
  { ...closeout, tac: "902", title: "Reinstatement", rule: "reinstate", words: { reinstate: "" } },
  { ...BY_SYSTEM, tac: "990", title: "Closing entry", rule: "close-accounts" },
  { ...BY_SYSTEM, tac: "991", title: "Project purged", rule: "purge" },
  { ...BY_SYSTEM, tac: "992", title: "Merged into the M account", rule: "merge" },
  { ...BY_SYSTEM, tac: "993", title: "Lapsed at the end of the year", rule: "lapse", yields: true },
  { ...BY_SYSTEM, tac: "994", title: "Cancelled with its fund", rule: "cancel-fund", postings: "465000/435000 310600/101000", yields: true },
  { ...BY_SYSTEM, tac: "995", title: "Miscellaneous receipts", rule: "receive-late", postings: "owed 131000/298000; collected 101000/131000 298000/298500", yields: true },
] as const satisfies readonly StandardTac[];
