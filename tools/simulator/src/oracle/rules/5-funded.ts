import { type Cents, dollars, fiscalYearOf } from "@fundline/shared";
import { PROGRAMS } from "../../agency.ts";
import type { Entry } from "../../drivers/driver.ts";
import { mergedFund } from "../daybook.ts";
import { cite, isCollection, type Posted } from "../posted.ts";
import type { Watch } from "../watcher.ts";

export const obligationPoint = (program: string) =>
  PROGRAMS[program]?.obligation_point === "reservation" ? "reserved" : "obligated";

const RESOURCES = ["realized", "resolution", "transferred", "reimbursed"];

export const obligationsAreFunded: Watch = ({ totalOf }, breach) => {
  /** By fund and program: all that an X, a 178 or an undone collection has ever let past the allotment. */
  const excused = new Map<string, Cents>();
  const excuse = (key: string, amount: Cents) =>
    excused.set(key, (excused.get(key) ?? 0n) + amount);

  function checkYear(posted: Posted, { fund, month, moved }: Entry, obligated: Cents): void {
    const year = Number(fund.split("/")[1]);
    const spends = obligated > 0n || (moved.disbursed ?? 0n) > 0n || posted.tac === "050";
    if (spends && year > fiscalYearOf(month) && year > fiscalYearOf(posted.day))
      breach(`${cite(posted)} uses fund ${fund} on ${posted.day}`);
    const expired = fund.endsWith("M") || year < fiscalYearOf(month);
    if (obligated > 0n && expired && posted.tac !== "178" && !isCollection(posted.tac))
      breach(`${cite(posted)} obligates fund ${fund} in ${month}`);
  }

  function checkExpiredBalance(posted: Posted, { fund }: Entry): void {
    let left = 0n;
    for (const name of RESOURCES) left += totalOf(name, fund);
    for (const program in PROGRAMS) left -= totalOf(obligationPoint(program), fund, program);
    if (posted.amount > left)
      breach(`${cite(posted)} is above the ${dollars(left)} left in ${fund}`);
  }

  return {
    entered({ tac, fund, program, allotment, region }) {
      if (tac === "992R" && program && allotment && !region)
        excuse(`${mergedFund(fund)} ${program}`, excused.get(`${fund} ${program}`) ?? 0n);
    },

    posted(posted) {
      const { tac, suffix, entries, amount } = posted;
      const entry = entries.at(tac === "179" ? 0 : -1);
      if (!entry) return;
      const { fund, program, moved } = entry;
      const [key, point] = [`${fund} ${program}`, obligationPoint(program)];
      const [obligated = 0n, allotted = 0n] = [moved[point], moved.allotted];
      for (const each of entries) checkYear(posted, each, each === entry ? obligated : 0n);
      if (tac === "178" && !suffix) checkExpiredBalance(posted, entry);
      if (suffix.endsWith("X") || tac === "178" || isCollection(tac))
        return void excuse(key, amount);
      if (obligated <= 0n && allotted >= 0n) return;
      const beyond =
        totalOf(point, fund, program) + obligated - totalOf("allotted", fund, program) - allotted;
      if (beyond > (excused.get(key) ?? 0n))
        breach(`${cite(posted)} leaves ${key} obligated ${dollars(beyond)} beyond its allotment`);
    },
  };
};
