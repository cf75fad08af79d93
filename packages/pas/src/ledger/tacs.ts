import { FUND, type StandardTac } from "../tables/standard-tacs.ts";

// prettier-ignore
export const LEDGER_TACS = [
  { format: "ledger", tac: "599", title: "Direct ledger entry", rule: "enter-directly", required: `${FUND} account debit_credit account_2 debit_credit_2 amount_2`, optional: "year region document", sender: "headquarters", handbook: "number" },
] as const satisfies readonly StandardTac[];
