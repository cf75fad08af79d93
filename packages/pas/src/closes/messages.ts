import { fatal, warning } from "@fundline/shared";

const CHECK_PROJECT = "Check the project number; if it is right, delete the transaction.";

export const CLOSE_MESSAGES = {
  "149": fatal(
    "Closeout Document Already Received",
    "The project has already been closed out.",
    CHECK_PROJECT,
  ),
  "283": fatal(
    "Project Exists on Active Data Base Files",
    "The project is neither purged nor closed out, so there is nothing to reinstate.",
    CHECK_PROJECT,
  ),
  "284": fatal(
    "Project Does Not Exist on Purged Project File",
    "There has never been such a project in this program and year.",
    "Correct the program, year or project number.",
  ),
  "285": warning(
    "No Purge Project 1 Record for 902 Transactions",
    "The project had been closed out but not purged. It is open again.",
    "Nothing.",
    "No chapter that we have says what a purge project 1 record is.",
  ),
  "286": fatal(
    "Project Not Inactive",
    "A project can be closed out only when every stage equals its disbursements.",
    "First cancel (CB or CF) or recapture (DB or DF) what is left.",
  ),
  "287": fatal(
    "Receivable Balance Not Zero",
    "The grantee still owes money on the project.",
    "First collect the receivable (411) or write it down (403R).",
  ),
  "289": fatal(
    "No Previous 901 Recorded",
    "The project has no closeout to reverse.",
    CHECK_PROJECT,
  ),
  "FUND-CLOSED": fatal(
    "Fund Is Closed",
    "Five fiscal years have passed since the fund expired, and nothing may be obligated or paid from it (31 U.S.C. 1552).",
    "Delete it. If the bill is sound, charge it to a current fund as a `late bill` (179), and pay it from there.",
  ),
  "LATE-BILL": fatal(
    "Not a Late Bill",
    "A late bill names an obligated project of a closed fund, and in `to_fund` an unexpired fund of its program.",
    "Correct the fund or the project.",
  ),
  "CLOSED-BALANCE": fatal(
    "Late Bill Exceeds the Closed Fund's Balance",
    "With the earlier late bills, it is more than the fund had unspent when it closed (31 U.S.C. 1553).",
    "Check the amount. If it is right, it needs an appropriation.",
  ),
  "ONE-PERCENT": fatal(
    "Late Bills Exceed 1 Percent of the Current Fund",
    "Together, the late bills that a fund bears may not pass 1 percent of its appropriation (31 U.S.C. 1553).",
    "Charge another current fund of the program, or wait for the next one.",
  ),
  "TO-TREASURY": warning(
    "Recorded in Miscellaneous Receipts",
    "The project's fund was cancelled, so the money is owed to Treasury's account 3200, and cannot be used again.",
    "Nothing.",
  ),
  "GRANT-CHANGED": fatal(
    "Grant Changed After Its Contract Was Repeated",
    "September's close generated this recurring contract, and the grant has since been cancelled, recaptured or moved.",
    "Delete it. If the grant is to go on, let it through with `fundline recycle release`.",
  ),
};
