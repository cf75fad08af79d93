import { FUND, FUNDING_CARD, type StandardTac } from "../tables/standard-tacs.ts";

const schedule = { format: "schedule", required: "schedule date" } as const;
const confirmation = {
  ...schedule,
  required: "schedule date reported",
  optional: "count amount",
} as const;

// prettier-ignore
export const SCHEDULE_TACS = [
  { ...schedule, tac: "476", title: "Schedule control total", rule: "verify-schedule", optional: "count amount certified reported", handbook: "number", words: { "verify schedule": "" } },
  { ...schedule, tac: "480", title: "Schedule certified", rule: "certify-schedule", required: "schedule date certified", optional: "reported", words: { certify: "" } },
  { ...confirmation, tac: "486", title: "Payments confirmed by Treasury", rule: "confirm-payments", handbook: "number", words: { confirm: "" } },
  { ...confirmation, tac: "488", title: "Deposit confirmed by Treasury", rule: "confirm-deposits", words: { "confirm deposit": "" } },
  { ...FUNDING_CARD, tac: "490", title: "Difference with Treasury", rule: "note-difference", required: `${FUND} document`, optional: "year", postings: "385000/385100" },
] as const satisfies readonly StandardTac[];
