import { fatal, warning } from "@fundline/shared";

const OUR_FILE =
  "No chapter that we have describes the cash reconciliation file. We keep differences with Treasury in it.";

export const SCHEDULE_MESSAGES = {
  "NOT-CERTIFIED": fatal(
    "Schedule Not Certified",
    "Treasury pays only a certified schedule, and no certification is recorded.",
    "Record the certification (480); this transaction then posts by itself.",
  ),
  "105": fatal(
    "Cash Disbursement/Receipts Record Not Found",
    "No transaction has posted with this schedule number.",
    "Correct the number, or first post the schedule's transactions.",
    "We take the record to be a schedule's.",
  ),
  "237": fatal(
    "Duplicate Cash Disbursement Record",
    "Treasury's confirmation of this schedule is already recorded.",
    "Check the schedule number; if it is right, delete the transaction.",
    "We take the record to be Treasury's confirmation.",
  ),
  "239": fatal(
    "Certification Date Nonblank",
    "A control total comes before certification, and carries no certification date.",
    "Blank the date, and record the certification with TAC 480.",
    "The name does not say on which card the date must be blank.",
  ),
  "240": warning(
    "Report Date Nonblank",
    "Only a confirmation carries Treasury's date. This one was ignored.",
    "Record Treasury's confirmation with TAC 486 or 488.",
    "The name does not say on which card the date must be blank.",
  ),
  "241": fatal(
    "Cash Reconciliation Control Record Not Found",
    "No difference with Treasury has ever been recorded in this fund.",
    "Correct the program or the year.",
    OUR_FILE,
  ),
  "242": warning(
    "Cash Reconciliation Record Already Exists",
    "A difference with this document number was already open. This one was added to it.",
    "Check that it was not entered twice.",
    OUR_FILE,
  ),
  "243": fatal(
    "Cash Reconciliation Record Not Found",
    "The fund has no open difference with this document number.",
    "Correct the document number.",
    OUR_FILE,
  ),
  "253": fatal(
    "Schedule Control Total Already Verified",
    "Once a schedule's total is verified, nothing can be added to it.",
    "Give the transaction a new schedule number, or delete it.",
  ),
  "254": fatal(
    "Schedule Control Total Out of Balance",
    "The count or amount differs from that of the transactions posted with this schedule number.",
    "Compare the schedule with the valid register, and correct the total or post what is missing.",
  ),
  "255": fatal(
    "Schedule Control Total Not Previously Verified",
    "A schedule is verified before it is certified or confirmed.",
    "Record its control total (476); this transaction then posts by itself.",
  ),
  "256": fatal(
    "Schedule Already Certified",
    "The schedule's certification is already recorded.",
    "Check the schedule number; if it is right, delete the transaction.",
  ),
  "257": fatal(
    "Adjustment Exceeds CRF-Amount",
    "More would be cleared than the difference holds.",
    "Lower the amount.",
    OUR_FILE,
  ),
  "258": fatal(
    "Duplicate Schedule Number",
    "The number belongs to a schedule that the system made, or to one of another kind.",
    "Use another number. The system's have a letter as their third character.",
    "Many transactions may share a number, so we refuse only one that would mix two schedules.",
  ),
  "275": warning(
    "Monthly Cash Reversal Posted Next Month",
    "Treasury's date is in a month that was closed with this schedule unconfirmed. That month's adjustment stands, and its reversal is in the next.",
    "Nothing.",
    "The name does not say when it is given.",
  ),
};
