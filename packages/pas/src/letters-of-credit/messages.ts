import { fatal, warning } from "@fundline/shared";

const ONE_NAME =
  "076 and 260 have nearly one name. We give one to the letter and the other to its subprogram.";

export const LETTER_MESSAGES = {
  "072": fatal(
    "Letter of Credit Record Not Found",
    "The project has no letter of credit with this number.",
    "Correct the number, or first authorize the letter (276).",
  ),
  "075": fatal(
    "Adjustment Exceeds Authorized",
    "The authorization would fall below what has been drawn.",
    "Lower the amount.",
  ),
  "076": fatal(
    "Adjustment Exceeds Drawdowns",
    "More would be reversed than the project has drawn on this letter.",
    "Lower the amount, or check the letter's number.",
    ONE_NAME,
  ),
  "093": fatal(
    "Letter of Credit Draw Exceeds Authorized",
    "The draw is more than is undrawn on this letter and subprogram.",
    "Lower the amount, or first raise the authorization (276).",
  ),
  "095": fatal(
    "Subprogram Record Not Found",
    "The letter has no authorization for this subprogram, which is category A.",
    "Correct category A, or first authorize the subprogram (276).",
    "The handbook does not say which field holds the subprogram.",
  ),
  "141": fatal(
    "Cannot Reduce Contract Lower Than Available LOC Balance",
    "The contract would no longer cover what is undrawn on the project's letters.",
    "First reduce the authorization (276R).",
  ),
  "260": fatal(
    "Adjustment Exceeds Drawdown",
    "More would be reversed than was drawn under this subprogram.",
    "Lower the amount, or correct category A.",
    ONE_NAME,
  ),
  "293": fatal(
    "Purge Not Allowed, LOC Funds Available",
    "The project has an undrawn letter of credit.",
    "First reduce the authorization to what was drawn (276R).",
  ),
  "294": warning(
    "Letter of Credit Record Not Purged",
    "The project is closed out, but stays on its letter's report until the year-end purge.",
    "Nothing.",
    "The name does not say when it is given.",
  ),
  "295": warning(
    "LRG Record Not Found",
    "The program uses letters of credit, and the project that was closed out never had one.",
    "Check that the right project was closed out.",
    "No chapter that we have says what an LRG record is. We take it to be a letter of credit's.",
  ),
  "333": fatal(
    "Available Balance Lower Than Available LOC Balance",
    "What is left of the contract would be less than what is undrawn on the project's letters.",
    "Lower the amount, raise the contract (176F or 276F), or reduce a letter (276R).",
  ),
};
