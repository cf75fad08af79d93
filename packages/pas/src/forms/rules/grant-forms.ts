import { closeOut, increase, reduce, reopen } from "./amending.ts";
import { bill, refund } from "./debts.ts";
import { move } from "./moving.ts";
import { payee } from "./payee.ts";
import { pay } from "./paying.ts";
import { returned, stop } from "./recalling.ts";

/** What can be done from a grant's page, in the order that it is offered. */
export const GRANT_FORMS = {
  pay,
  increase,
  reduce,
  bill,
  refund,
  move,
  stop,
  returned,
  payee,
  "close-out": closeOut,
  reopen,
};

export type GrantFormName = keyof typeof GRANT_FORMS;
