import type { Cents, Day } from "@fundline/shared";
import { above, balance, type ControlRecord, type Place } from "../../books/rules/records.ts";
import type { Payment } from "../../payments/rules/payment.ts";
import { type Phase, phaseOf } from "../../tables/appropriations.ts";
import type { Program, ProgramStage } from "../../tables/programs.ts";
import type { Desk } from "./form.ts";

/** A payment that has gone, and how much of its charge could move. */
export interface Charge {
  readonly id: number;
  readonly document: string;
  readonly postedOn: Day;
  readonly amount: Cents;
}

/** A project, with what its forms need to know. */
export interface Grant extends Desk {
  readonly project: ControlRecord;
  readonly program: Program;
  /** Only for the forms that act on one of them, latest first. */
  readonly payments?: readonly Payment[];
  /** These two are only for moving a charge. The namesakes have the number that it is to move to. */
  readonly charges?: readonly Charge[];
  readonly namesakes?: readonly Place[];
}

export const STAGE_NOUNS = {
  prevalidated: "prevalidation",
  reserved: "reservation",
  obligated: "obligation",
  contracted: "contract",
} as const satisfies Record<ProgramStage | "prevalidated", string>;

export const phaseOfFund = ({ project, books }: Grant): Phase =>
  phaseOf(books.tables.funds.get(project.place.fund), books.openMonth);

export const isCancelled = ({ project }: Grant): boolean =>
  above(project, "fund").facts.cancelledAfter !== undefined;

export const leftToPay = (project: ControlRecord, { lastStage }: Program): Cents =>
  balance(project, lastStage) - balance(project, "disbursed");

/** Why a grant takes no ordinary transaction. */
export function whyShut(grant: Grant): string | false {
  const { closedOn, purgedIn, mergedInto } = grant.project.facts;
  if (mergedInto) return `This grant was merged into ${mergedInto}. Work on it there.`;
  if (isCancelled(grant)) return "This grant was cancelled when its fund closed.";
  if (closedOn) return `This grant was closed out on ${closedOn}. Reopen it first.`;
  return !!purgedIn && `This grant was purged at the end of fiscal ${purgedIn}. Reopen it first.`;
}
