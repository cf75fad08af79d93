// What the simulator needs of PAS beyond its `System`. No service or command imports this.

export type { Entered } from "./input/entered.ts";
export type { RegisterPage } from "./reports/register-page.ts";
export type { JournalRow } from "./rules/books.ts";
export { JOURNAL_COLUMNS, readJournalLine } from "./store/journal-line.ts";
export { OLDEST_FIRST, SELECT_WAITING, type WaitingRow } from "./store/recycle.ts";
export { readRegisterPages } from "./store/register-pages.ts";
