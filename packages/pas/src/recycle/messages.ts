import { fatal } from "@fundline/shared";

export const RECYCLE_MESSAGES = {
  "DUPLICATE-BATCH": fatal(
    "Duplicate Batch",
    "The batch number is in use, or has not been clear for ten days. The whole batch was dropped.",
    "If these transactions are new, send them under another batch number. To mend ones that are held, use `fundline recycle change`.",
  ),
  "DUPLICATE-FILE": fatal(
    "Duplicate File",
    "A file with the same bytes was taken in before. Nothing in it was posted again.",
    "Nothing, if it was sent twice. If the transactions are new, give them new batch numbers.",
  ),
  "276": fatal(
    "Duplicate Transactions",
    "A transaction that is the same in all but its batch has posted, on any day, and was not reversed. A later download may have repeated it.",
    "Delete it. If it really is a second transaction, let it through with `fundline recycle release`.",
    "The name does not say what is compared, or for how long.",
  ),
  "SECOND-PERSON": fatal(
    "Waits for a Second Person",
    "Under the two-person control, an X override or a direct ledger entry posts only when it is approved.",
    "Have an approver decide it; `fundline approvals list` shows it.",
  ),
  SUPERSEDED: fatal(
    "Another Has Posted on This Document",
    "While this waited, a transaction of its kind posted with the same project and document. It may have been sent in this one's place. A returned check is held too once another payment has posted on its document, and so is whatever was waiting when opening balances that may count it were entered.",
    "Delete it. If both are meant, let it through with `fundline recycle release`.",
  ),
  "GRANT-CANCELLED": fatal(
    "Project Was Cancelled or Recaptured",
    "The project has had a CB, CF, DB or DF, so what waited may belong to the award that ended.",
    "Delete it. If it is still meant, let it through with `fundline recycle release`.",
  ),
};
