import { fatal, warning } from "@fundline/shared";

const CHECK_PROJECT = "Check the project number; if it is right, delete the transaction.";

export const PROJECT_DATA_MESSAGES = {
  "143": fatal(
    "Record Exists on Purge File",
    "The project was inactive and was purged at a year-end.",
    "Reinstate it (902); this transaction then posts by itself.",
  ),
  "144": warning(
    "Category Code Already Exists on Grant Detail Record",
    "The project already has another category or metro code, which it keeps.",
    "If the new code is right, change it with TAC 190.",
  ),
  "145": warning(
    "Project Name Ignored, Already on Database",
    "The project already has another name, which it keeps.",
    "If the new name is right, change it with TAC 190.",
  ),
  "146": fatal(
    "Region Not Authorized for This Category Type",
    "The categories table does not let this region use the category.",
    "Correct the category, or add the region to it.",
  ),
  "147": fatal(
    "Appropriation Symbol Invalid for This Category Type",
    "The category belongs to other appropriations.",
    "Correct the category or the program.",
  ),
  "148": fatal(
    "Category Code in Federal Field Not Valid for This Transaction",
    "The category goes with the other federal/metro code.",
    "Correct the category or the federal field.",
  ),
  "149": fatal(
    "Closeout Document Already Received",
    "The project has already been closed out.",
    CHECK_PROJECT,
  ),
  "274": fatal(
    "Entry of Units Invalid for This Program",
    "The program does not count units.",
    "Delete it, or switch on units in the programs table.",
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
  "288": fatal(
    "Reject Transaction, Project Closed",
    "The project has been closed out.",
    "Reinstate it (902); this transaction then posts by itself.",
  ),
  "289": fatal(
    "No Previous 901 Recorded",
    "The project has no closeout to reverse.",
    CHECK_PROJECT,
  ),
  "296": fatal(
    "Project Name Is Required",
    "The program needs a project to be named before anything is reserved for it.",
    "Give project_name in a spreadsheet row, or open the project with 101 and name it with 190.",
  ),
  "297": fatal(
    "Units Reduced Below Zero",
    "More units would be taken off than the project has.",
    "Lower the number of units.",
  ),
  "298": fatal(
    "Units Field Not Equal Zero",
    "A project cannot be wholly cancelled or recaptured while it has units.",
    "First take its units off (195R).",
  ),
};
