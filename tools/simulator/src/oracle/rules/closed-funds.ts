import { type Cents, dollars, fiscalYearOf } from "@fundline/shared";
import { lastYearOf } from "../../agency.ts";
import { describeCheck } from "../../treasury/treasury.ts";
import { isFinal } from "../daybook.ts";
import { cite } from "../posted.ts";
import { balanceOf, nameOf } from "../projects.ts";
import type { Watch } from "../watcher.ts";

export const isClosedIn = (fund: string, ...months: string[]) =>
  months.some((month) => fiscalYearOf(month) > lastYearOf(fund));

/** 31 U.S.C. 1552 and 1553. */
export const closedFundsStayClosed: Watch = (daybook, breach) => {
  const lateBills = new Map<string, Cents>();
  return {
    posted(posted) {
      for (const { fund, moved } of posted.entries) {
        const spends = (moved.disbursed ?? 0n) > 0n || (moved.obligated ?? 0n) > 0n;
        if (spends && isClosedIn(fund, daybook.openMonth))
          breach(`${cite(posted)} spends from fund ${fund}, which is closed`);
      }
      const { fund } = posted.entries[0] ?? {};
      if (posted.tac !== "179" || !fund) return;
      const total = (lateBills.get(fund) ?? 0n) + posted.signed;
      lateBills.set(fund, total);
      const appropriated = daybook.totalOf("realized", fund) + daybook.totalOf("resolution", fund);
      if (posted.signed > 0n && total * 100n > appropriated)
        breach(`${cite(posted)} takes the late bills of fund ${fund} to ${dollars(total)}`);
    },

    paid(check, _charge, { day }) {
      for (const { fund } of check.shares)
        if (isClosedIn(fund, day, daybook.openMonth))
          breach(`${describeCheck(check)} is drawn on fund ${fund}, which is closed`);
    },

    stepped(step, { refused }) {
      if (refused || !isFinal(step, "month-end") || !daybook.openMonth.endsWith("-09")) return;
      for (const project of daybook.projects.values()) {
        const unpaid = balanceOf(project, "reserved") - balanceOf(project, "disbursed");
        if (unpaid > 0n && lastYearOf(project.fund) <= fiscalYearOf(daybook.openMonth))
          breach(`September left ${dollars(unpaid)} on ${nameOf(project)}`);
      }
    },
  };
};
