import { fatal, warning } from "@fundline/shared";

const AT_LATEST_STAGE = "Delete it, and enter it with the TAC of the project's latest stage.";

const HOLDBACK_UNDEFINED = "No chapter that we have defines a holdback.";

export const PROJECT_MESSAGES = {
  "OTHER-AREA": warning(
    "Project Is Under Another Area",
    "Headquarters named a region or area that is not the project's. The transaction went to the project where it is.",
    "Check that the project number was right, and reverse the transaction if it was not.",
  ),
  "PROJECT-MOVED": warning(
    "Project Moved to Another Area",
    "Headquarters added to a project from another area's subassignment, so all of the project is now charged there.",
    "If the area was wrong, reverse the increase (RF) and enter it again under the right one, which moves the project back.",
  ),
  "004": warning(
    "Check Program and TAC Modifier",
    "The TAC records a stage after the program's last one, which no disbursement draws on.",
    "Reverse it if the TAC or the program was wrong.",
    "The name gives no condition.",
  ),
  "020": fatal(
    "Adjustment Exceeds Disbursements",
    "More would be reversed than the project has disbursed.",
    "Lower the amount, or check the project.",
  ),
  "032": fatal(
    "Project Record Not Found",
    "There is no such project in this program, year, allotment and office.",
    "Check those fields, or open the project with TAC 101 or the suffix N.",
  ),
  "033": fatal(
    "Adjustment Exceeds Prevalidation",
    "The prevalidation would fall below the reservation.",
    "Lower the amount, or reduce the reservation too (126RF).",
  ),
  "034": fatal(
    "Reservations Exceed Prevalidations",
    "The project would have more reserved than prevalidated.",
    "Lower the amount, or first raise the prevalidation (101).",
  ),
  "054": fatal(
    "Adjustment Exceeds Reservations",
    "The reservation would fall below the next stage.",
    "Lower the amount, or enter the decrease at the project's latest stage.",
  ),
  "055": fatal(
    "Obligations Exceed Reservations",
    "The project would have more obligated than reserved.",
    "Lower the amount, or first raise the reservation (126F).",
  ),
  "061": warning(
    "No Adjustment Recorded",
    "The transaction found nothing to change.",
    "Check that it names the right project.",
  ),
  "062": fatal(
    "Contracts Exceed Obligations",
    "The project would have more under contract than obligated.",
    "Lower the amount, or first raise the obligation (153F).",
  ),
  "064": fatal(
    "Adjustment Exceeds Obligation",
    "The obligation would fall below the next stage, or a 178R is more than the project's upward adjustments.",
    "Lower the amount, or enter the decrease at the project's latest stage.",
  ),
  "066": fatal(
    "Adjustment Exceeds Contract Amount",
    "The contract would fall below what has been disbursed.",
    "Lower the amount, or first reverse or collect the disbursements.",
  ),
  "067": fatal(
    "Disbursement Exceeds Contract",
    "The project would have more disbursed than under contract.",
    "Lower the amount, or first raise the contract (176F).",
  ),
  "068": fatal(
    "Disbursement Exceeds Available",
    "The project would have more disbursed than its program's last stage holds.",
    "Lower the amount, or first raise that stage.",
    "The name does not say what is available.",
  ),
  "083": fatal(
    "Invalid Transaction Code Modifier",
    "The suffix does not suit the project as it stands.",
    "Delete it, and enter it with the suffix or TAC that the message names.",
    "Appendix 4 says when each suffix suits, but not which number refuses it.",
  ),
  "142": fatal(
    "Invalid - Not Reservation Stage",
    "CB, CF, DB and DF go in at the latest stage with a balance, and that is not the reservation.",
    AT_LATEST_STAGE,
  ),
  "263": fatal(
    "Invalid - Not Obligation Stage",
    "CB, CF, DB and DF go in at the latest stage with a balance, and that is not the obligation.",
    AT_LATEST_STAGE,
  ),
  "264": fatal(
    "Project Has No Disbursements",
    "CB and DB bring a project down to its disbursements, and this one has none.",
    "Delete it, and use CF or DF.",
  ),
  "265": fatal(
    "Project Has Disbursements",
    "CF and DF cancel a whole project, and part of this one has been paid.",
    "Delete it, and use CB or DB.",
  ),
  "299": fatal(
    "Modifier Invalid for This Program, Funding Stage Not at Reservation",
    "126NX and 126FX are only for programs that use up funds at the reservation.",
    "Delete it, and enter it without the X.",
  ),
  "301": fatal(
    "Use of Override Not Required - Modifier Invalid",
    "The transaction does not go past the subassignment, so it needs no X.",
    "Delete it, and enter it without the X.",
  ),

  "007": fatal(
    "Amount-2 Exceeds Amount",
    "The second amount is a part of the first, and cannot be larger.",
    "Correct one of the amounts.",
  ),
  "070": fatal(
    "Holdback Less Than Disbursements",
    "The holdback would be below what has already been paid.",
    "Correct the amount, or take the holdback to zero to lift it.",
    HOLDBACK_UNDEFINED,
  ),
  "071": fatal(
    "Holdback Exceeds Contract",
    "The holdback would be more than the contract.",
    "Lower the amount.",
    HOLDBACK_UNDEFINED,
  ),
  "077": warning(
    "Disbursement Exceeds Holdback",
    "The payment takes the project past its holdback.",
    "Check that it was approved; reverse it (301R) before the daily routine if it was not.",
    HOLDBACK_UNDEFINED,
  ),
  "094": warning(
    "Manual Disbursement Exceeds Holdback",
    "A payment made by hand takes the project past its holdback.",
    "Check that it was approved.",
    HOLDBACK_UNDEFINED,
  ),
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
    "The name does not say which codes suit. It refuses only where the categories table fills `federal`.",
  ),
  "274": fatal(
    "Entry of Units Invalid for This Program",
    "The program does not count units.",
    "Delete it, or switch on units in the programs table.",
  ),
  "288": fatal(
    "Reject Transaction, Project Closed",
    "The project has been closed out.",
    "Reinstate it (902); this transaction then posts by itself.",
  ),
  "296": fatal(
    "Project Name Is Required",
    "The program needs a project to be named before anything is reserved for it.",
    "Give project_name in a spreadsheet row, or open the project with 101 and name it with 190.",
    "The name does not say when. It refuses only where the programs table asks for a name.",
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
    "The name does not say when units must be zero. Appendix 23 lists it just before the messages about cancelling, 264 and 265. What it refuses cannot be sound: CF and DF take all of a project's money and none of its units, so the program would go on counting units that nothing funds. Only a program that counts units has any.",
  ),
  "FUND-EXPIRED": fatal(
    "Fund Has Expired",
    "An expired fund takes no new prevalidation, reservation or obligation.",
    "Charge a current fund. For an audit finding or a cost overrun, have Headquarters enter an upward adjustment (178).",
  ),
  "FAIN-TAKEN": fatal(
    "FAIN Belongs to Another Award",
    "A FAIN is unique in the agency. Projects share one only if they share their number, as one award's money in several funds does.",
    "Correct the FAIN, or add to the award that has it.",
  ),
  "NOT-LISTED": fatal(
    "Attribute Not in OMB's List",
    "The object class, program activity key or disaster code is not in its table, which has been loaded. A key must be listed for the fund's account.",
    "Correct the row or the program that gave it, or add the value to the table.",
  ),
  "ATTRIBUTE-DIFFERS": fatal(
    "Project Has Another Attribute",
    "A project has one object class, program activity key, disaster code and funding source, for all of its money in a fund.",
    "Leave the column blank, change the whole project with TAC 190, or award this money as a project of its own.",
  ),
  "OUTSIDE-PERIOD": warning(
    "Payment Outside the Period of Performance",
    "The payment is dated before the award starts or after it ends.",
    "Check that the costs fell within the period. If the award was extended, give its new end with TAC 190.",
  ),
};
