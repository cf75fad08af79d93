import { addDays, type Day, daysBetween } from "@fundline/shared";
import type { Fields } from "../input/fields.ts";
import { TITLE_VIII_REVIEWS } from "../input/forms.ts";
import { type Case, dayIn } from "./case-edits.ts";

// The data dictionary of the status reports, Appendix 3, could not be found. These definitions are ours.

/** Both days are in it. */
export interface Period {
  readonly from: Day;
  readonly to: Day;
}

export function isWithin(value: string | undefined, { from, to }: Period): boolean {
  const day = dayIn(value);
  return day !== undefined && from <= day && day <= to;
}

export function activityOf({ form, fields }: Case): "complaint" | "review" {
  return form === TITLE_VIII_REVIEWS || fields.activity === "review" ? "review" : "complaint";
}

/** The milestone's date, if it had been reached by the end of `day`. */
function reachedBy(value: string | undefined, day: Day): Day | undefined {
  const reached = dayIn(value);
  return reached && reached <= day ? reached : undefined;
}

export const isOpenOn = ({ received, closed }: Fields, day: Day) =>
  reachedBy(received, day) !== undefined && !reachedBy(closed, day);

/** What a reportable case adds to a period's caseload. */
export function caseloadIn(
  period: Period,
): (fields: Fields) => Record<"open_at_start" | "received" | "closed" | "open_at_end", number> {
  const eve = addDays(period.from, -1);
  return (fields) => ({
    open_at_start: Number(isOpenOn(fields, eve)),
    received: Number(isWithin(fields.received, period)),
    closed: Number(isWithin(fields.closed, period)),
    open_at_end: Number(isOpenOn(fields, period.to)),
  });
}

export const STAGES = [
  "awaiting-investigation",
  "under-investigation",
  "awaiting-conciliation",
  "in-conciliation",
  "awaiting-closure",
  "referred",
] as const;

export type Stage = (typeof STAGES)[number];

/** Where a case stood at the end of a day, if it was open, and for how many days it had. */
export function stageOn(fields: Fields, day: Day): { stage: Stage; days: number } | undefined {
  if (!isOpenOn(fields, day)) return undefined;
  const afterInvestigation =
    fields.investigation_result === "no-violation" ? "awaiting-closure" : "awaiting-conciliation";
  const milestones: [Stage, string | undefined][] = [
    ["awaiting-investigation", fields.received],
    ["referred", fields.referred],
    ["under-investigation", fields.investigation_started],
    [afterInvestigation, fields.investigation_completed],
    ["in-conciliation", fields.conciliation_started],
    ["awaiting-closure", fields.conciliation_completed],
  ];
  let latest: { stage: Stage; since: Day } | undefined;
  for (const [stage, value] of milestones) {
    const since = reachedBy(value, day);
    if (since && (!latest || since >= latest.since)) latest = { stage, since };
  }
  return latest && { stage: latest.stage, days: daysBetween(latest.since, day) };
}

/** From receipt to closing, or to `day` if the case was then open (CCRS 2-13). */
export function daysOpen({ received, closed }: Fields, day: Day): number | undefined {
  const start = reachedBy(received, day);
  return start === undefined ? undefined : daysBetween(start, reachedBy(closed, day) ?? day);
}

export const BAND_DAYS = 30;

/** Which 30-day category, from 0: up to 30 days, 31 to 60, and so on. The last has no end. */
export const bandOf = (days: number, bands: number) =>
  Math.min(Math.max(Math.ceil(days / BAND_DAYS) - 1, 0), bands - 1);
