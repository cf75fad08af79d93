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
  "GRANT-CHANGED": fatal(
    "Grant Changed After Its Contract Was Repeated",
    "September's close generated this recurring contract, and the grant has since been cancelled, recaptured or moved.",
    "Delete it. If the grant is to go on, let it through with `fundline recycle release`.",
  ),
};
