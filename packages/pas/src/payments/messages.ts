import { fatal, warning } from "@fundline/shared";

export const PAYMENT_MESSAGES = {
  "228": fatal(
    "Disbursement Record Not Found",
    "No payment of that much is out on this project and document.",
    "Correct the document or the amount. To stop a payment that is not yet scheduled, use 301R.",
    "The name does not say which transaction looks for the record.",
  ),
  "290": fatal(
    "Duplicate Payment Made Within Last 18 Months",
    "A payment with this project, document and amount is due or has gone, or one with this document and amount was paid and then reversed on another project. A reversal recalls no money.",
    "Delete it. If it really is a second payment, let it through with `fundline recycle release`. To move a charge that was paid, use TAC 330.",
    "The name fixes the 18 months, but not what is compared.",
  ),
  "CASH-GONE": fatal(
    "Cash Has Already Gone",
    "The books show the money only because a payment was reversed, and Treasury has paid it out.",
    "Lower the amount, or first charge the payment again (a 301 with its document and a schedule number) or record its return (320).",
  ),
  "CHARGE-MOVED": warning(
    "Charge Taken Over From a Reversed Payment",
    "A payment with this document had this much reversed with no cash back, so this is taken as its charge, and not as new cash.",
    "Nothing, if that was meant. Otherwise reverse it, and enter it under another document number.",
  ),
  "OTHER-KIND": fatal(
    "Reversal of Another Kind of Payment",
    "A 301R, 302R or 311R undoes disbursements, and a 376R undoes draws on its own letter of credit.",
    "Delete it, and enter the reversal with the original's TAC.",
  ),
  RELEASED: warning(
    "Payment Released",
    "A payment that waited for a person was let through, in the way that the message gives.",
    "Nothing. The next daily routine schedules what is left to pay.",
  ),
  "019": fatal(
    "Invalid Group Codes",
    "A group is one control card (310) followed at once by its disbursements (311), all with one schedule number or none.",
    "Correct the schedule numbers, or delete the lines and enter the group again.",
    "No chapter that we have says what the group codes were.",
  ),
  "043": warning(
    "Fees Offset Exceed Disbursement",
    "The fee is more than the disbursement that it is kept back from. 007 then refuses it.",
    "Check the second amount against the source document.",
  ),
  "078": fatal(
    "Name and Address Record Missing",
    "The project has no payee.",
    "Add its name and address (701); the disbursement then posts by itself.",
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
  "271": fatal(
    "Manual Disbursement Required",
    "The system cannot make this payment: the office is not a disbursing station, or the amount is too large for Treasury's file.",
    "Pay it by hand, and add that schedule's number to the transaction. Or delete it, and have a disbursing station such as Headquarters send it.",
    "Paragraph 6-28 fixes the disbursing station. The largest amount is that of Treasury's present file.",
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
    "The name does not say which files. What it refuses cannot be sound: a group is one check to the payee of its control card's program and project, and a line of another program is another payee's.",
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
    "We give it only beside 140, so it refuses nothing by itself.",
  ),
};
