import { fatal, warning } from "@fundline/shared";

const ACCOUNT_UNEXPLAINED =
  "No chapter that we have says what the account is for. TAC 490 posts to it, so it refuses only where the account was deleted.";

export const LEDGER_MESSAGES = {
  "074": warning(
    "Requested DR-CR Level Does Not Match Indicated DR-CR Level",
    "The entry names a region, and one of its accounts is kept for the whole department. It posted there.",
    "Nothing, unless the account was wrong.",
    "No chapter that we have says what a DR-CR level is.",
  ),
  "103": fatal(
    "Transaction Out of Balance",
    "A direct entry needs one debit and one credit of the same amount.",
    "Correct the amounts or the debit-credit indicators.",
    "The name does not say which transactions must balance.",
  ),
  "245": fatal(
    "General Ledger Record With Account Number 3851 Missing",
    "The transaction posts to account 385100, which is not in the accounts table.",
    "Load the account again with `fundline tables load accounts`.",
    ACCOUNT_UNEXPLAINED,
  ),
  "246": fatal(
    "General Ledger Record With Account Number 3850 Missing",
    "The transaction posts to account 385000, which is not in the accounts table.",
    "Load the account again with `fundline tables load accounts`.",
    ACCOUNT_UNEXPLAINED,
  ),
  "247": fatal(
    "Accounts Out of Balance",
    "The entry would leave the budgetary or proprietary accounts out of balance, or part the ledger from the projects.",
    "Choose two accounts of one kind, or use the TAC that records this event.",
    "The name fixes the balance. Keeping the ledger tied to the projects is ours.",
  ),
  "NO-ACCOUNT": fatal(
    "General Ledger Account Missing",
    "The transaction posts to an account that is not in the accounts table.",
    "Correct the account, or load it with `fundline tables load accounts`.",
  ),
};
