import type { CodesOf, RulesOf, Subject } from "../subject.ts";
import { LEDGER_MESSAGES } from "./messages.ts";
import { budgetExecution } from "./reports/budget-execution.ts";
import { cashTransactions } from "./reports/cash-transactions.ts";
import { journalExport, ledgerExport } from "./reports/exports.ts";
import { hledgerExport } from "./reports/hledger.ts";
import { departmentTrialBalance, regionalTrialBalance } from "./reports/trial-balance.ts";
import { checkAccounts, ledgerRules } from "./rules/ledger-entries.ts";
import { auditLedger } from "./store/verify.ts";
import { LEDGER_TACS } from "./tacs.ts";

/** The general ledger: direct entries, its tie points, and the statements made from it. */
export const ledger: Subject = {
  tacs: LEDGER_TACS,
  messages: LEDGER_MESSAGES,
  rules: ledgerRules,
  checks: [checkAccounts],
  needsPrecedents: ({ tac }) => tac.rule === "enter-directly",
  reports: [regionalTrialBalance, departmentTrialBalance, cashTransactions, budgetExecution],
  exports: { ledger: ledgerExport, journal: journalExport },
  textExports: { hledger: hledgerExport },
  audit: auditLedger,
};

declare module "../cards/findings.ts" {
  interface Codes extends CodesOf<typeof LEDGER_MESSAGES> {}
}
declare module "../tables/standard-tacs.ts" {
  interface RuleNames extends RulesOf<typeof LEDGER_TACS> {}
}
