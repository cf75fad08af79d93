import { fatal, warning } from "@fundline/shared";

const orRaise = (tac: string) =>
  `Lower the amount, or have Headquarters raise the limitation (${tac}).`;
const record = (tac: string) => `Have Headquarters record the limitation (${tac}).`;
const LESS = "Lower the amount.";

const HOLDBACK_UNDEFINED = "No chapter that we have defines a holdback.";

const WHAT_IS_ADJUSTED =
  "The name does not say what is adjusted. We take it to be the spending limitation.";

export const LIMITATION_MESSAGES = {
  "NEAR-LIMIT": warning(
    "Subassignment Nearly Used",
    "The area has now used its program's warning percentage of its subassignment.",
    "Ask for more funds if more projects are coming.",
  ),
  "036": fatal(
    "Assignment Exceeds Limitation",
    "The assignments would be more than the program's limitation.",
    orRaise("060"),
    "The name does not say which limitation.",
  ),
  "044": fatal(
    "Region Limitation Record Not Found",
    "A regional limitation is needed, and this region has none.",
    record("062, or 072 for spending"),
  ),
  "045": fatal(
    "Area Limitation Record Not Found",
    "The program is limited by area, and this area has no limitation.",
    record("064"),
  ),
  "046": fatal(
    "Allotment/Program Limitation Record Not Found",
    "A program limitation is needed, and this allotment has none.",
    record("060, or 070 for spending"),
  ),
  "047": fatal(
    "State Limitation Not Found",
    "The program is limited by state, and this area's state has no limitation.",
    "Give the area its state in the areas table, and have Headquarters record the limitation (061).",
  ),
  "048": fatal(
    "Reservations Exceed Area Limitation",
    "The area would have more reserved than its limitation.",
    orRaise("064"),
  ),
  "049": fatal(
    "Reservations Exceed Regional Limitation",
    "The region would have more reserved than its limitation.",
    orRaise("062"),
  ),
  "050": fatal(
    "Reservations Exceed Program Limitation",
    "The program would have more reserved than its limitation.",
    orRaise("060"),
  ),
  "053": fatal(
    "Total Reservations Exceed Program Limit",
    "The program's reservations in all its funds would be more than the limit in the programs table.",
    "Lower the amount, or raise program_limit in the programs table.",
    "The name does not say how this limit differs from 050's. It binds only where the table sets one.",
  ),
  "056": fatal(
    "Adjustment Exceeds Area Limitation",
    "The limitation would fall below the area's reservations.",
    LESS,
  ),
  "057": fatal(
    "Adjustment Exceeds Regional Limitation",
    "The limitation would fall below the region's reservations.",
    LESS,
  ),
  "058": fatal(
    "Adjustment Exceeds Program Limitation",
    "The program's limitation, or its limitation for a state, would fall below what has been used.",
    LESS,
  ),
  "060": fatal(
    "State Obligations Exceed State Reservation",
    "The state's projects would have more obligated than is set aside for the state.",
    orRaise("061"),
    "We read a state's reservation as its limitation (061). Its obligations can never pass its projects' reservations, since 055 stops each one.",
  ),
  "069": fatal(
    "Reservations Exceed Limitation",
    "The state's projects would have more reserved than the state's limitation.",
    orRaise("061"),
    "The name does not say which limitation. The state's is the one with no other number.",
  ),
  "084": fatal(
    "Disbursement Exceeds Limitation - Area",
    "The area would have paid out more than its spending limitation.",
    orRaise("074"),
  ),
  "085": warning(
    "Manual Disbursement Exceeds Limitation - Area",
    "A payment made by hand takes the area past its spending limitation.",
    "Have Headquarters raise the limitation (074).",
  ),
  "086": fatal(
    "Disbursement Exceeds Limitation - Region Not Subassigned",
    "The region would have paid out more than its spending limitation.",
    orRaise("072"),
    "It does not ask what is subassigned, as its name does. A region's limitation is not divided among its areas here: it bounds them all together, so no payment within it is refused.",
  ),
  "087": fatal(
    "Disbursement Exceeds Limitation - Region Not Subassigned",
    "The payment would reach into the part of the region's spending limitation that is held back.",
    "Lower the amount, or have Headquarters release the holdback (073R).",
    "It has 086's name, and we give it to the holdback. Like 086, it does not ask what is subassigned.",
  ),
  "088": fatal(
    "Disbursement Exceeds Limitation - Program Level Spending",
    "The program would have paid out more than its spending limitation.",
    orRaise("070"),
  ),
  "089": warning(
    "Disbursement Exceeds Limitation - Program Holdback",
    "The payment reaches into the part of the program's spending limitation that is held back.",
    "Release the holdback (071R), or raise the limitation (070).",
    HOLDBACK_UNDEFINED,
  ),
  "099": fatal(
    "Adjustment Exceeds Disbursement - Program Holdback",
    "The program's holdback would be more than is unspent of its limitation, or less than zero.",
    LESS,
    HOLDBACK_UNDEFINED,
  ),
  "100": fatal(
    "Adjustment Exceeds Disbursement - Program",
    "The spending limitation would fall below what the program has paid out.",
    LESS,
    WHAT_IS_ADJUSTED,
  ),
  "107": fatal(
    "Adjustment Exceeds Disbursement - Region Holdback",
    "The region's holdback would be more than is unspent of its limitation, or less than zero.",
    LESS,
    HOLDBACK_UNDEFINED,
  ),
  "108": fatal(
    "Adjustment Exceeds Disbursement - Region",
    "The spending limitation would fall below what the region has paid out.",
    LESS,
    WHAT_IS_ADJUSTED,
  ),
  "109": fatal(
    "Adjustment Exceeds Disbursement - Area",
    "The spending limitation would fall below what the area has paid out.",
    LESS,
    WHAT_IS_ADJUSTED,
  ),
};
