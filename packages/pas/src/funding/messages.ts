import { fatal, warning } from "@fundline/shared";
import { LIMITATION_MESSAGES } from "./limitation-messages.ts";

export const FUNDING_MESSAGES = {
  "001": fatal(
    "Adjustment Exceeds Appropriation Authorized",
    "The authority would fall below what has been realized.",
    "Lower the amount, or first reverse the realized amount (020R).",
  ),
  "005": fatal(
    "Apportionment Exceeds Available Funds",
    "The apportionments would be more than the fund's resources.",
    "Lower the amount, or first record the appropriation realized (020).",
  ),
  "006": fatal(
    "Appropriation Realized Exceeds Authorized",
    "More would be realized than has been authorized.",
    "Lower the amount, or first record the authority (010).",
  ),
  "008": fatal(
    "Adjustment Exceeds Appropriation Realized",
    "The fund's resources would fall below what has been apportioned, or below zero.",
    "Lower the amount, or first reduce the apportionment (030R).",
  ),
  "009": fatal(
    "Adjustment Exceeds Apportionment",
    "The apportionment would fall below what has been allotted.",
    "Lower the amount, or first reduce an allotment (040R).",
  ),
  "010": fatal(
    "Allotment Exceeds Available Funds",
    "The allotments would be more than the apportionment.",
    "Lower the amount, or first record the apportionment (030).",
  ),
  "011": fatal(
    "Assignment Exceeds Allotment",
    "The assignments would be more than the program's allotment.",
    "Lower the amount, or first raise the allotment (040).",
  ),
  "012": fatal(
    "Adjustment Exceeds Available Funds",
    "More would be taken back, or marked unfunded, than is still unused at that level.",
    "Lower the amount, or first take the funds back from the level below.",
  ),
  "013": fatal(
    "Subassignment Exceeds Available Funds",
    "The subassignments would be more than the region's assignment.",
    "Lower the amount, or ask Headquarters to raise the assignment (080).",
  ),
  "014": fatal(
    "Region Record Not Found",
    "The region has no assignment for this program, year and allotment.",
    "Check those fields, or ask Headquarters to record the assignment (080).",
  ),
  "015": fatal(
    "Area Record Not Found",
    "The area has no subassignment for this program, year and allotment.",
    "Check those fields, or record the subassignment (082).",
  ),
  "016": fatal(
    "Allotment Record Not Found",
    "The program has no such allotment in this fund.",
    "Check the program, year and allotment, or record the allotment (040).",
  ),
  "024": fatal(
    "Invalid Type in Program Name Table",
    "A row for the programs table names a stage or a level of control that does not exist.",
    "Correct the row and load the table again.",
    "The table's type is described nowhere. It refuses a table's row, and never a transaction.",
  ),
  "026": warning(
    "Prevalidations Exceed Subassignment",
    "The area has prevalidated more than its subassignment.",
    "Raise the subassignment (082) before the funds are needed.",
  ),
  "038": fatal(
    "Reservations Exceed Subassignment",
    "The area's reservations would be more than its subassignment.",
    "Lower the amount, or raise the subassignment (082).",
  ),
  "222": fatal(
    "Appropriation Number Invalid",
    "The appropriation is malformed, or is not in the appropriations table.",
    "Correct the number, or first load the appropriation.",
  ),
  "291": fatal(
    "Contract Exceeds Subassignments",
    "The area's contracts would be more than its subassignment.",
    "Lower the amount, or raise the subassignment (082).",
  ),
  "300": fatal(
    "Obligations Exceed Sub-Assignments",
    "The area's obligations would be more than its subassignment.",
    "Lower the amount, or raise the subassignment (082).",
  ),

  "002": fatal(
    "Program Record Not Found",
    "The program has no such allotment to draw on or to limit.",
    "Check the program, year and allotment, or record the allotment (040).",
    "The name does not say which record is a program's. We take its share of an allotment.",
  ),
  "003": fatal(
    "Adjustment Exceeds Continuing Resolution",
    "More would be taken off the continuing resolution than it holds, or than is unapportioned.",
    "Lower the amount, or first reduce the apportionment (030R).",
  ),
  "018": fatal(
    "Invalid Transfer Between Appropriations",
    "A transfer needs two different funds, neither of them expired.",
    "Correct to_program and to_year.",
    "The name does not say what is invalid.",
  ),
  "021": fatal(
    "Unfunded Exceeds Total Apportionment",
    "More would be marked unfunded than is apportioned.",
    "Lower the amount, or first record the apportionment (030).",
  ),
  "022": fatal(
    "Realized Reimbursements Exceed Anticipated",
    "More reimbursements would be realized than were anticipated.",
    "Lower the amount, or first raise the estimate (024).",
  ),
  "027": warning(
    "Prevalidations Exceed Assignment",
    "The region has prevalidated more than its assignment.",
    "Ask Headquarters to raise the assignment (080) before the funds are needed.",
  ),
  "028": warning(
    "Prevalidation Exceeds Allotment/Program",
    "The program has prevalidated more than its allotment.",
    "Raise the allotment (040) before the funds are needed.",
    "The names do not say how an allotment differs from an allotment/program.",
  ),
  "029": warning(
    "Prevalidations Exceed Allotment",
    "The programs that share this allotment have prevalidated more than it holds.",
    "Raise the allotment (040) before the funds are needed.",
    "The names do not say how an allotment differs from an allotment/program.",
  ),
  "030": warning(
    "Prevalidations Exceed Available Apportionment",
    "More is prevalidated than is left of the apportionment.",
    "Raise the apportionment (030) before the funds are needed.",
    "The name does not say what is available.",
  ),
  "039": fatal(
    "Reservations Exceed Assignment",
    "The region's projects would use more than its assignment.",
    "Lower the amount, or ask Headquarters to raise the assignment (080).",
    "It counts the stage at which the program uses up funds, which need not be the reservation.",
  ),
  "040": fatal(
    "Reservations Exceed Allotment/Program",
    "The program's projects would use more than its allotment.",
    "Lower the amount, or raise the allotment (040).",
    "The names do not say how an allotment differs from an allotment/program. It counts the stage at which the program uses up funds, which need not be the reservation.",
  ),
  "041": fatal(
    "Reservations Exceed Allotment",
    "The programs that share this allotment would use more than it holds.",
    "Lower the amount, or raise the allotment (040).",
    "The names do not say how an allotment differs from an allotment/program. It counts the stage at which the program uses up funds, which need not be the reservation.",
  ),
  "042": fatal(
    "Reservations Exceed Available Apportionment",
    "The projects would use more of the apportionment than is not allotted to other programs.",
    "Lower the amount, or raise the apportionment (030).",
    "The name does not say what is available. It counts the stage at which the program uses up funds, which need not be the reservation.",
  ),
  "101": warning(
    "Disbursement Exceeds Available",
    "With this payment made by hand, the fund has paid out more than its resources, which only an override (NX or FX) makes possible.",
    "Tell the funds control officer at once, and record more resources or recover the payment.",
    "The name does not say what is available.",
  ),
  "OVER-ALLOTMENT": fatal(
    "Obligation Exceeds Allotment",
    "More would be obligated than is allotted, and neither the transaction nor its reservation has an override.",
    "Lower the amount, or raise the allotment (040); it then posts by itself. Headquarters may override with NX or FX.",
  ),
  "EXPIRED-BALANCE": fatal(
    "Adjustment Exceeds the Expired Balance",
    "An expired fund would have more obligated than it has received.",
    "Lower the amount, or first recapture what the fund will not pay (D, DB or DF).",
  ),
  "FUND-NOT-BEGUN": fatal(
    "Fund Is Not Yet Available",
    "A fund is not obligated, paid from or transferred before its first year. The processing date, the open month and the transaction's date must all have reached it.",
    "Check the year. A transaction dated in the fund's first year posts by itself once that begins; one dated earlier needs its date changed.",
  ),
  "NO-CASH": fatal(
    "Payment Exceeds the Fund's Resources",
    "An override (NX or FX) has promised more than the fund holds, and the system will not pay what is not there.",
    "Record more resources (020 or 050); the payment then posts by itself.",
  ),
  ...LIMITATION_MESSAGES,
};
