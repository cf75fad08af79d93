import { type Cents, greater, lesser, type Month, monthOf, shiftMonth } from "@fundline/shared";
import { FIRST_DAY } from "../agency.ts";
import type { Entry, Line, Outcome } from "../drivers/driver.ts";
import type { Cells, Step } from "../script.ts";
import type { Check } from "../treasury/payment-file.ts";
import { openTreasury } from "../treasury/treasury.ts";
import { keepCharges, type Share } from "./charges.ts";
import { isCollection, isDisbursement, type Posted, received } from "./posted.ts";
import { mergeProject, newProject, type Project, projectKey } from "./projects.ts";

/** A schedule that Treasury has yet to confirm. */
export interface OpenSchedule {
  readonly deposit: boolean;
  /** On its paper. */
  total: Cents;
  /** The least and the most of that which is cash. */
  readonly cash: [Cents, Cents];
  /** The last of 476 and 480 to have posted. */
  stage: "" | "476" | "480";
}

export interface AcceptedVoucher {
  readonly id: string;
  readonly cells: Cells;
  /** The address that first sent it. */
  readonly owner: string;
}

export type Daybook = ReturnType<typeof openDaybook>;

export const mergedFund = (fund: string) => `${fund.split("/")[0]}/M`;

/** The office's record of what it sent and was told. It never looks in the product's tables. */
export function openDaybook() {
  const treasury = openTreasury();
  const projects = new Map<string, Project>();
  /** By program and project. */
  const names = new Map<string, string>();
  const nameFor = ({ program, number }: Project) => names.get(`${program} ${number}`);
  const charges = keepCharges(treasury, (a, b) => nameFor(a) === nameFor(b));
  const schedules = new Map<string, OpenSchedule>();
  const totals = new Map<string, Partial<Record<string, Cents>>>();

  function projectOf(entry: Entry): Project {
    const project = projects.get(projectKey(entry)) ?? newProject(entry);
    projects.set(projectKey(entry), project);
    return project;
  }

  function addUp(entry: Entry): void {
    const { fund, program, project, moved, region, area } = entry;
    const sums = [fund, `${fund} ${program}`].map((key) => {
      if (!totals.has(key)) totals.set(key, {});
      return totals.get(key) ?? {};
    });
    if (project) {
      const own = Object.assign(projectOf(entry), { region, area });
      own.regions.add(region);
      sums.push(own.balances);
    }
    for (const name in moved)
      for (const balances of sums) balances[name] = (balances[name] ?? 0n) + (moved[name] ?? 0n);
  }

  function followSchedule({ tac, cells, signed, entries }: Posted, share: Share): void {
    const { schedule: number } = cells;
    if (number === undefined) return;
    const open = schedules.get(number);
    if (tac === "476" || tac === "480") return void (open && (open.stage = tac));
    if (tac === "486") charges.confirm(number);
    if (tac === "486" || tac === "488") return void schedules.delete(number);
    const deposit = tac === "320" || isCollection(tac);
    const schedule = open ?? { deposit, total: 0n, cash: [0n, 0n], stage: "" };
    const amount = deposit ? signed : signed - (entries[0]?.moved.fees ?? 0n);
    const [one, other] = [share === "all" ? amount : 0n, share === "none" ? 0n : amount];
    schedule.total += amount;
    schedule.cash[0] += lesser(one, other);
    schedule.cash[1] += greater(one, other);
    schedules.set(number, schedule);
  }

  function followCash(posted: Posted): Share {
    const { tac, suffix, entries } = posted;
    const [first, second] = entries;
    if (!first) return "none";
    treasury.credit(first.fund, received(posted));
    if (tac === "050" && second) treasury.credit(second.fund, posted.signed);
    if (!first.project) return "none";
    const [project, feeUndone] = [projectOf(first), -(first.moved.fees ?? 0n)];
    if (isCollection(tac)) charges.collect(posted, project);
    else if (tac === "320") charges.returnCheck(posted, project);
    else if (tac === "330" && second) charges.move(posted, project, projectOf(second), feeUndone);
    else if (!isDisbursement(tac) && tac !== "376") return "none";
    else if (suffix === "R" && tac !== "311") return charges.reverse(posted, project, feeUndone);
    else return charges.charge(posted, project);
    return "all";
  }

  const daybook = {
    treasury,
    charges,
    projects: projects as ReadonlyMap<string, Project>,
    schedules: schedules as ReadonlyMap<string, OpenSchedule>,
    /** By id. */
    vouchers: new Map<string, AcceptedVoucher>(),
    /** By contract number, or else project number. */
    contracts: new Map<string, Cells>(),
    waiting: [] as readonly Line[],
    openMonth: monthOf(FIRST_DAY) as Month,
    owesYearEnd: false,
    projectOf,
    /** Of a fund, or of a program in it. */
    totalOf: (name: string, ...place: string[]) => totals.get(place.join(" "))?.[name] ?? 0n,

    post(posted: Posted): void {
      const { tac, cells } = posted;
      if (tac.startsWith("70") && cells.name)
        names.set(`${cells.program} ${cells.project}`, cells.name);
      const share = followCash(posted);
      for (const entry of posted.entries) addUp(entry);
      followSchedule(posted, share);
    },

    /** An entry that a close made. */
    enter(entry: Entry): void {
      addUp(entry);
      const { tac, fund, program, project } = entry;
      if (tac === "994" && !project) {
        charges.withdrawFrom(fund);
        treasury.credit(fund, entry.moved.cancelled ?? 0n);
      }
      if (tac !== "992R" || fund.endsWith("M")) return;
      if (!program && !entry.allotment) treasury.merge(fund, mergedFund(fund));
      if (!project) return;
      const [from, into] = [projectOf(entry), projectOf({ ...entry, fund: mergedFund(fund) })];
      mergeProject(from, into);
      projects.delete(projectKey(entry));
    },

    schedule({ schedule }: Check): void {
      const total = treasury.totalOf(schedule) ?? 0n;
      schedules.set(schedule, { deposit: false, total, cash: [total, total], stage: "476" });
    },

    close(step: Step, { refused, waiting, voucherId }: Outcome): void {
      daybook.waiting = waiting;
      const { verb, words, rows } = step;
      if (refused) return;
      if (isFinal(step, "month-end")) {
        daybook.owesYearEnd ||= daybook.openMonth.endsWith("-09");
        daybook.openMonth = shiftMonth(daybook.openMonth, 1);
      } else if (isFinal(step, "year-end")) daybook.owesYearEnd = false;
      for (const cells of rows) {
        if (words[0] === "contracts" && verb === "load")
          daybook.contracts.set(contractKey(cells), cells);
        else if (words[0] === "contracts") daybook.contracts.delete(contractKey(cells));
        if (verb !== "voucher" || !voucherId) continue;
        const { owner = cells.from ?? "" } = daybook.vouchers.get(voucherId) ?? {};
        if (cells.amount) daybook.vouchers.set(voucherId, { id: voucherId, cells, owner });
        else daybook.vouchers.delete(voucherId);
      }
    },
  };
  return daybook;
}

export const contractKey = ({ contract, project_number, subsidy_type }: Cells) =>
  contract ?? `${project_number}-${subsidy_type}`;

export function isFinal({ verb, words }: Step, routine: string): boolean {
  return verb === "run" && words[0] === routine && !words.includes("trial");
}
