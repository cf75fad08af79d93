import { OPENING } from "../books/rules/system-entries.ts";
import { BY_SYSTEM, type StandardTac } from "../tables/standard-tacs.ts";

const POSTINGS = [
  "unapportioned 420100/445000",
  "apportioned 420100/451000",
  "allotted 420100/461000",
  "unpaid 420100/480100",
  "cash 101000/310000",
  "receivable 131000/331000",
].join("; ");

// prettier-ignore
export const OPENING_TACS = [
  { ...BY_SYSTEM, tac: OPENING, title: "Opening balance", rule: "bring-forward", postings: POSTINGS, yields: true },
] as const satisfies readonly StandardTac[];
