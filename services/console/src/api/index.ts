import { approvalRoutes } from "./approvals.ts";
import { attachmentRoutes } from "./attachments.ts";
import { auditRoutes } from "./audit.ts";
import { caseEntryRoutes } from "./case-entry.ts";
import { beginRoutes } from "./begin.ts";
import { caseRoutes } from "./cases.ts";
import { closeRoutes } from "./close.ts";
import { controlRoutes } from "./control.ts";
import { entryRoutes } from "./entry.ts";
import { fileLineRoutes } from "./file-lines.ts";
import { fileRoutes } from "./files.ts";
import { formRoutes } from "./forms.ts";
import { fundsRoutes } from "./funds.ts";
import { originalRoutes } from "./originals.ts";
import { outputRoutes } from "./outputs.ts";
import { paymentScheduleRoutes } from "./payment-schedules.ts";
import { paymentRoutes } from "./payments.ts";
import { projectRoutes } from "./projects.ts";
import { recycleRoutes } from "./recycle.ts";
import { reportRoutes } from "./reports.ts";
import { tableRoutes } from "./tables.ts";
import { todayRoutes } from "./today.ts";
import { uploadRoutes } from "./uploads.ts";
import { userRoutes } from "./users.ts";
import { voucherRoutes } from "./vouchers.ts";

export const API_ROUTES = [
  todayRoutes,
  fundsRoutes,
  projectRoutes,
  formRoutes,
  attachmentRoutes,
  fileRoutes,
  fileLineRoutes,
  originalRoutes,
  uploadRoutes,
  entryRoutes,
  recycleRoutes,
  approvalRoutes,
  auditRoutes,
  beginRoutes,
  closeRoutes,
  paymentRoutes,
  paymentScheduleRoutes,
  userRoutes,
  controlRoutes,
  reportRoutes,
  outputRoutes,
  tableRoutes,
  voucherRoutes,
  caseRoutes,
  caseEntryRoutes,
];
