export { watchInbox } from "./inbox.ts";
export { noTransactions, recognise } from "./recognise.ts";
export { intakeService } from "./split.ts";
export { describeChange, type OpenChange, openChanges } from "./changes/report.ts";
export { noticeChanges } from "./changes/watch.ts";
export { CAUSES } from "./listing.ts";
export { untakenNow } from "./survey.ts";
export { describeUnended } from "./unfinished.ts";
export { describeUntaken, type Untaken } from "./untaken.ts";
