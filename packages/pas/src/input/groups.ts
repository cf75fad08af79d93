import type { Transaction } from "./transaction.ts";

// A group is a control card, then the disbursements and offsets that make up one payment to one project.

export function isGrouped(t: Transaction | undefined): t is Transaction {
  return t?.tac.rule === "control-group" || t?.tac.rule === "disburse-in-group";
}

/** Whether `next` belongs with the line before it. */
export function continuesGroup(
  previous: Transaction | undefined,
  next: Transaction | undefined,
): boolean {
  return (
    isGrouped(previous) &&
    next?.tac.rule === "disburse-in-group" &&
    next.batch === previous.batch &&
    next.values.project === previous.values.project
  );
}
