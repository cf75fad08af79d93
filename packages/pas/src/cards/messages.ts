import { fatal } from "@fundline/shared";

const REENTER = "Delete it from the recycle file and enter it again in a new batch.";

export const EDIT_MESSAGES = {
  MISSING: fatal(
    "Field Missing",
    "The TAC needs a field that is blank.",
    "Fill in the field from the source document, or check the TAC and modifier.",
  ),
  PRESENT: fatal(
    "Field Present",
    "A field is filled in that this TAC and modifier do not take.",
    "Blank the field, or check the TAC and modifier.",
  ),
  INVALID: fatal(
    "Field Invalid",
    "A field holds something that is not allowed there.",
    "Correct the field.",
  ),
  COLUMNS: fatal(
    "Unused Columns Must Be Blank",
    "The card has text where its format has no field, which usually means that its columns have shifted.",
    "Compare the card with its format, then blank those columns, or delete it and enter it again.",
  ),
  CUT: fatal(
    "Card Cut Short",
    "The file ends inside this card: it is short and has no line end, and every other card fills 80 columns.",
    "Compare the card with its source document, and type in what is missing. Any change to it lifts this refusal.",
  ),
  "023": fatal(
    "Program Name Table Not Found",
    "The program code is not in the programs table.",
    "Correct the code, or load the program with `fundline tables load programs`.",
  ),
  "025": fatal(
    "Invalid Region Office Number",
    "The region is not in the regions table.",
    "Correct the region.",
  ),
  "031": fatal(
    "Invalid Category B Code",
    "Category B is malformed, or is not one that the categories table lists under category A.",
    "Correct category B, or add it to the categories table.",
  ),
  "035": fatal(
    "Invalid Category A Code",
    "Category A is malformed, or a categories table is loaded and does not have it.",
    "Correct category A, or add it to the categories table.",
  ),
  "037": fatal(
    "Invalid Transaction Code and Modifier",
    "The TAC table has no such code and modifier. The line is not kept, and its amount is left out of its batch's computed total.",
    "Enter it again, with the right code, in a new batch. If its own batch is now out of balance, correct that batch's header.",
  ),
  "073": fatal(
    "Invalid Program",
    "The program code is malformed, or the program does not use the feature that this TAC belongs to.",
    "Correct the program, or switch the feature on in the programs table.",
    "The name does not say what is invalid.",
  ),
  "096": fatal(
    "Invalid Allotment",
    "The allotment is not one letter or digit.",
    "Correct the allotment.",
  ),
  "097": fatal(
    "Invalid Dollar Amount",
    "The amount is zero or negative, has a fraction of a cent, or is not a number.",
    "Correct the amount. To subtract, use an unsigned amount with the suffix R.",
  ),
  "098": fatal(
    "Future Dated Transaction, Correction Not Necessary",
    "Its date is after the processing date, or after the open month.",
    "Nothing, if the date is right: it posts in the first cycle after that date has come and the months before it are closed (`fundline run month-end --final`).",
  ),
  "102": fatal(
    "Invalid Dollar Amount Three",
    "The third amount is not an amount greater than zero.",
    "Correct the third amount.",
  ),
  "104": fatal(
    "Batch Out of Balance",
    "The batch's count or totals differ from its header's, so none of it may post.",
    "Compare the batch with its source documents, then correct the header or the amounts that are wrong.",
  ),
  "106": fatal(
    "Invalid Schedule Type",
    "The schedule number is not of the form PH0001, or is not the kind of schedule that this TAC is for.",
    "Correct the schedule number.",
  ),
  "113": fatal(
    "Batch Invalid",
    "The batch number is not an office's character followed by two letters or digits.",
    REENTER,
  ),
  "115": fatal(
    "Project Number Invalid",
    "The project number is too long, has characters that are not allowed, or does not follow its program's pattern.",
    "Correct the project number.",
  ),
  "119": fatal(
    "Invalid Area Office Number",
    "The region has no such area in the areas table.",
    "Correct the area, or load it with `fundline tables load areas`.",
  ),
  "140": fatal(
    "Region Not Authorized to Submit This Transaction",
    "The TAC is for Headquarters alone, or the record belongs to another office.",
    "Correct the region if it is wrong. Otherwise delete it and have the right office send it.",
  ),
  "235": fatal(
    "Fiscal Year Invalid",
    "The year is not a digit, X or M, or the program's appropriation has no such fund.",
    "Correct the year, or load the fund with `fundline tables load appropriations`.",
  ),
  "259": fatal(
    "Column 80 Should Be Blank",
    "The card has text in its last column.",
    "Check that its columns have not shifted, then blank column 80.",
  ),
  "292": fatal(
    "Modifier Invalid for Sending Region",
    "Only Headquarters may use NX and FX.",
    "Delete it. Ask for more funds, or ask Headquarters to enter it.",
  ),
};
