import { charactersIn, LIMITS, UnreadableInput, withCommas } from "@fundline/shared";
import { type Entered, readFields } from "../cards/entered.ts";
import { BATCH_HEADER, CARD_LAYOUTS } from "../cards/layouts.ts";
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

/** The rule of a standard TAC, which no table can change. An agency's own TAC may have any. */
export type RuleOf = (tac: string) => string | undefined;

/** A control card and a disbursement have their project in the same columns. */
const PROJECT_ALONE = { project: CARD_LAYOUTS.group.project };

/** Only a date is read by the day. */
const ANY_DAY = "2000-01-01";

/**
 * `continuesGroup` for where there are no tables. It is told each line of a file, and says whether
 * that may belong with the one before. It refuses a group that is too large to be held whole.
 */
export function groupWatch(ruleOf: RuleOf) {
  let open: { owner: string; line: number; lines: number; characters: number } | undefined;
  return (line: number, { batch, tac }: { batch: string; tac: string }, entered: Entered) => {
    const rule = ruleOf(tac);
    const isMember = rule === "disburse-in-group";
    if (tac === BATCH_HEADER || !(isMember || rule === undefined || rule === "control-group")) {
      open = undefined;
      return false;
    }
    const owner = `${batch} ${readFields(entered, PROJECT_ALONE, ANY_DAY).values.project}`;
    const characters = charactersIn(entered);
    if (rule !== "control-group" && open?.owner === owner) {
      open.lines++;
      open.characters += characters;
      if (open.lines <= LIMITS.groupLines && open.characters <= LIMITS.groupCharacters) return true;
      if (isMember)
        throw new UnreadableInput(
          `the group that begins here has more than ${withCommas(LIMITS.groupLines)} lines or ${withCommas(LIMITS.groupCharacters)} characters. Part it into smaller groups, each with its control card.`,
          { line: open.line },
        );
    }
    open = { owner, line, lines: 1, characters };
    return false;
  };
}
