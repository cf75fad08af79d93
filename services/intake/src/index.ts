export { watchInbox } from "./inbox.ts";
export { noTransactions, recognise } from "./recognise.ts";
export { intakeService } from "./split.ts";
