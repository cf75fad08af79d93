// What the simulator needs of PAS beyond its `System`. No service or command imports this.

export type { JournalRow } from "./books/rules/contract.ts";
export { JOURNAL_COLUMNS, readJournalLine } from "./books/store/journal-line.ts";
export type { Entered } from "./cards/entered.ts";
export type { RegisterPage } from "./recycle/rules/outcomes.ts";
export { readRegisterPages } from "./recycle/store/outcomes.ts";
export { OLDEST_FIRST, SELECT_WAITING, type WaitingRow } from "./recycle/store/recycle.ts";
