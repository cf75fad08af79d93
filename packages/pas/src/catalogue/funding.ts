import { fatal, warning } from "@fundline/shared";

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
    "More would be taken back than is still unused at that level.",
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
};
