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
    "The obligation would fall below the next stage.",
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
    "Pay it by hand, and add that schedule's number to the transaction.",
  ),
  "290": fatal(
    "Duplicate Payment Made Within Last 18 Months",
    "A payment with this project, document and amount has been made and not reversed.",
    "Delete it. If it really is a second payment, change its document number.",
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
};
