import { fatal, warning } from "@fundline/shared";

const AT_LATEST_STAGE = "Delete it, and enter it with the TAC of the project's latest stage.";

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
  "GRANT-CHANGED": fatal(
    "Grant Changed After Its Contract Was Repeated",
    "September's close generated this recurring contract, and the grant has since been cancelled, recaptured or moved.",
    "Delete it. If the grant is to go on, let it through with `fundline recycle release`.",
  ),
  "004": warning(
    "Check Program and TAC Modifier",
    "The TAC records a stage after the program's last one, which no disbursement draws on.",
    "Reverse it if the TAC or the program was wrong.",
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
  ),
  "078": fatal(
    "Name and Address Record Missing",
    "The project has no payee.",
    "Add its name and address (701); the disbursement then posts by itself.",
  ),
  "083": fatal(
    "Invalid Transaction Code Modifier",
    "The suffix does not suit the project as it stands.",
    "Delete it, and enter it with the suffix or TAC that the message names.",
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
  "271": fatal(
    "Manual Disbursement Required",
    "The system cannot make this payment: the office is not a disbursing station, or the amount is too large for Treasury's file.",
    "Pay it by hand, and add that schedule's number to the transaction. Or delete it, and have a disbursing station such as Headquarters send it.",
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
  "019": fatal(
    "Invalid Group Codes",
    "A group is one control card (310) followed at once by its disbursements (311), all with one schedule number or none.",
    "Correct the schedule numbers, or delete the lines and enter the group again.",
  ),
  "043": warning(
    "Fees Offset Exceed Disbursement",
    "The fee is more than what the payee is left with.",
    "Check the second amount against the source document.",
  ),
  "070": fatal(
    "Holdback Less Than Disbursements",
    "The holdback would be below what has already been paid.",
    "Correct the amount, or take the holdback to zero to lift it.",
  ),
  "071": fatal(
    "Holdback Exceeds Contract",
    "The holdback would be more than the contract.",
    "Lower the amount.",
  ),
  "077": warning(
    "Disbursement Exceeds Holdback",
    "The payment takes the project past its holdback.",
    "Check that it was approved; reverse it (301R) before the daily routine if it was not.",
  ),
  "090": warning(
    "Adjustment Exceeds Fees Offset",
    "The reversal names more in fees than were offset. Only what was offset came off.",
    "Check the second amount against the original payment.",
  ),
  "091": warning(
    "Final Payment Less Than Available Funds",
    "The project has funds left after its final payment.",
    "Cancel (CB) or recapture (DB) the rest.",
  ),
  "094": warning(
    "Manual Disbursement Exceeds Holdback",
    "A payment made by hand takes the project past its holdback.",
    "Check that it was approved.",
  ),
  "278": fatal(
    "Net Amount Less Than 0 for Batch/Project",
    "The group's offsets are more than its disbursements.",
    "Correct the amounts, or bill the difference as a receivable (401).",
  ),
  "279": fatal(
    "Control Count/Amount Not Equal Edit Count/Amount for Batch/Project",
    "The group's lines do not agree with its control card.",
    "Correct the control card or the lines.",
  ),
  "280": fatal(
    "File Match Error - All Group Disbursements Rejected",
    "The group's lines are not all in its control card's program, so they do not share one name and address.",
    "Correct the program, or pay each program separately.",
  ),
  "281": fatal(
    "At Least One Error Exists for Batch/Project: Group Rejected",
    "This line is right, but another in its group is not.",
    "Correct the line that the message names; the whole group then posts.",
  ),
  "282": fatal(
    "Automated Disbursement Outside of Submitting Region",
    "A region asked the system to pay another region's project.",
    "Correct the region if it is wrong. Otherwise delete it.",
  ),
};
