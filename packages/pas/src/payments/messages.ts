import { fatal, warning } from "@fundline/shared";

export const PAYMENT_MESSAGES = {
  "228": fatal(
    "Disbursement Record Not Found",
    "No payment of that much is out on this project and document.",
    "Correct the document or the amount. To stop a payment that is not yet scheduled, use 301R.",
  ),
  "290": fatal(
    "Duplicate Payment Made Within Last 18 Months",
    "A payment with this project, document and amount is due or has gone, or one with this document and amount was paid and then reversed on another project. A reversal recalls no money.",
    "Delete it. If it really is a second payment, let it through with `fundline recycle release`. To move a charge that was paid, use TAC 330.",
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
};
