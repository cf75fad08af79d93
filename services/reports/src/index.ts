export { CLOSED_DAYS } from "./closed-days-table.ts";
export { clockWarning } from "./clock-behind.ts";
export { approvalNotices, operatorNotices, timetableNotices } from "./notices.ts";
export {
  readRoutines,
  SCHEDULES_QUEUE,
  startMasterControl,
  submitDueRuns,
} from "./master-control.ts";
export { faultInOrders, ordersIn, routinesTable } from "./routines-table.ts";
export { reportsService } from "./tasks.ts";
export type { PlannedRun } from "./outlook.ts";
export { readOutlooks } from "./schedules.ts";
export { disposeOfOldReports } from "./retention.ts";
export { overdueRoutines, undeliveredPaymentSeconds } from "./overdue.ts";
