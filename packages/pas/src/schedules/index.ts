import type { CodesOf, RulesOf, Subject } from "../subject.ts";
import { SCHEDULE_MESSAGES } from "./messages.ts";
import { differenceRules } from "./rules/differences.ts";
import { checkSchedule, joinSchedule, scheduleActions } from "./rules/schedules.ts";
import { loadSchedules, writeSchedules } from "./store/schedules.ts";
import { SCHEDULE_TACS } from "./tacs.ts";

/** The papers on which cash goes to and comes from Treasury, and differences with its statement. */
export const schedules: Subject = {
  tacs: SCHEDULE_TACS,
  messages: SCHEDULE_MESSAGES,
  rules: differenceRules,
  actions: scheduleActions,
  checks: [checkSchedule],
  posted(t, effects, books) {
    for (const effect of effects) if (!effect.generated) joinSchedule(t, effect, books);
  },
  open: () => ({ schedules: new Map(), changes: { schedules: new Map() } }),
  load: (db, books, transactions) =>
    loadSchedules(db, books, [
      ...new Set(transactions.flatMap(({ values }) => values.schedule || [])),
    ]),
  write: writeSchedules,
};

declare module "../cards/findings.ts" {
  interface Codes extends CodesOf<typeof SCHEDULE_MESSAGES> {}
}
declare module "../tables/standard-tacs.ts" {
  interface RuleNames extends RulesOf<typeof SCHEDULE_TACS> {}
}
