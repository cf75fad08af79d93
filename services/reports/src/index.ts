export { clockWarning } from "./clock-behind.ts";
export { operatorNotices } from "./notices.ts";
export {
  readRoutines,
  SCHEDULES_QUEUE,
  startMasterControl,
  submitDueRuns,
} from "./master-control.ts";
export { faultInOrders, ordersIn, routinesTable } from "./routines-table.ts";
export { reportsService } from "./tasks.ts";
export { minuteAt, nextSlot } from "./timetable.ts";
export { disposeOfOldReports } from "./retention.ts";
