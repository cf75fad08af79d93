// What the simulator needs of PAS beyond its `System`. No service or command imports this.

export { emptyBooks } from "./books/rules/books.ts";
export { type Books, type JournalRow } from "./books/rules/contract.ts";
export { documentKey } from "./books/rules/document-key.ts";
export { type ControlRecord, move, recordKey, type Records } from "./books/rules/records.ts";
export { type Closing, enterBySystem } from "./books/rules/system-entries.ts";
export { JOURNAL_COLUMNS, readJournalLine } from "./books/store/journal-line.ts";
export { recordOf } from "./books/store/verify.ts";
export { type Entered } from "./cards/entered.ts";
export { BATCH_HEADER } from "./cards/layouts.ts";
export { inTransit, type InTransit, reversalOf } from "./closes/rules/cash-adjustments.ts";
export {
  cancelFund,
  cancelProject,
  dueToCancel,
  withdrawPayment,
} from "./closes/rules/cancellation.ts";
export { type Awaited, drop, noteAwaited, sortAtYearEnd } from "./closes/rules/drop.ts";
export {
  mergedAccount,
  mergedAccountRow,
  mergeFunding,
  mergeLedgers,
  mergeProject,
  whyNotMerged,
} from "./closes/rules/merge.ts";
export { adjustCash } from "./closes/rules/month-end.ts";
export { recurringBatch, recurringContract, recurringFile } from "./closes/rules/recurring.ts";
export {
  whyChartCannotClose,
  whyMonthStaysOpen,
  whyYearStaysOpen,
} from "./closes/rules/refusals.ts";
export {
  closeAccounts,
  closingOf,
  isDueToMerge,
  purge,
  type RegionalLedger,
  yearToClose,
} from "./closes/rules/year-end.ts";
export { wholeBatches } from "./input/control-totals.ts";
export { editChunk } from "./input/edit.ts";
export { type ChunkBody } from "./input/split.ts";
export {
  auditRow,
  startAudit,
  unfundedEntries,
  untiedEntries,
} from "./ledger/rules/funds-audit.ts";
export { brokenTiePoints } from "./ledger/rules/tie-points.ts";
export { type FiledPayment, paymentFile } from "./payments/reports/payment-file.ts";
export {
  type Audited,
  overdrawnFunds,
  paidTwice,
  sentPastDisbursements,
} from "./payments/rules/audit.ts";
export { stillToGo } from "./payments/rules/cash-ceiling.ts";
export { checksOf, netOfCheck } from "./payments/rules/holds.ts";
export { type Outcome, payAllDue } from "./payments/rules/payment-run.ts";
export { figuresOf, isDue, type Move, netOf, type Payment } from "./payments/rules/payment.ts";
export { listedPayments } from "./payments/rules/register.ts";
export { answerFor } from "./payments/rules/requests.ts";
export { type Arrival, isInUse } from "./recycle/rules/batches.ts";
export { correct } from "./recycle/rules/corrections.ts";
export { type RegisterPage, toPage } from "./recycle/rules/outcomes.ts";
export { type Waiting } from "./recycle/rules/recycle-file.ts";
export { type Verdict } from "./recycle/rules/verdict.ts";
export { readRegisterPages } from "./recycle/store/outcomes.ts";
export { OLDEST_FIRST, SELECT_WAITING, type WaitingRow } from "./recycle/store/recycle.ts";
export { type Request } from "./requests/rules/requests.ts";
export { defaultTables, RULEBOOK, TABLES } from "./subjects.ts";
export { type Fund } from "./tables/appropriations.ts";
export { brokenReferences } from "./tables/references.ts";
export { indexTables } from "./tables/tables.ts";
export { newItems, retriedItem, retry, takeIn } from "./writer/rules/cycle.ts";
