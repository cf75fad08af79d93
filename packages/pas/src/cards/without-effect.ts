import { fatal, warning } from "@fundline/shared";

const NEVER = "Nothing: Fundline never gives this message.";

/** The numbers in Appendix 23 that nothing raises, each with the reason as its meaning. */
export const WITHOUT_EFFECT = {
  "017": fatal(
    "Invalid Group Three Codes",
    "The chapters that we have never say what group three was. A group of disbursements is checked by 019 and 278 to 281.",
    NEVER,
  ),
  "092": warning("Unassigned", "The handbook gives this number no message.", NEVER),
  "238": fatal(
    "Invalid Cash Reconciliation Table Entry",
    "The chapters that we have never describe that table. A difference with Treasury (490) may be of any month.",
    NEVER,
  ),
};
