import { approvalPages } from "./approvals/routes.ts";
import { auditPages } from "./audit/routes.ts";
import { beginPages } from "./begin/routes.ts";
import { casePages } from "./cases/routes.ts";
import { closePages } from "./close/routes.ts";
import { controlPages } from "./control/routes.ts";
import { filePages } from "./files/routes.ts";
import { formPages } from "./forms/routes.ts";
import { fundsPages } from "./funds/routes.ts";
import { paymentPages } from "./payments/routes.ts";
import { projectPages } from "./projects/routes.ts";
import { releasePages } from "./recycle/release-routes.ts";
import { workbenchPages } from "./recycle/workbench-routes.ts";
import { reportPages } from "./reports/routes.ts";
import { signInPages } from "./sign-in/routes.ts";
import { tablePages } from "./tables/routes.ts";
import { todayPages } from "./today/routes.ts";
import { userPages } from "./users/routes.ts";
import { voucherPages } from "./vouchers/routes.ts";

export const PAGE_ROUTES = [
  signInPages,
  todayPages,
  fundsPages,
  projectPages,
  formPages,
  filePages,
  workbenchPages,
  releasePages,
  approvalPages,
  auditPages,
  beginPages,
  closePages,
  paymentPages,
  userPages,
  controlPages,
  reportPages,
  tablePages,
  voucherPages,
  casePages,
];
