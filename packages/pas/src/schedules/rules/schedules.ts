import {
  type Cents,
  type Day,
  dollars,
  fiscalYearOf,
  magnitude,
  monthOf,
  sum,
} from "@fundline/shared";
import type { Action, Books, Check, Effect } from "../../books/rules/contract.ts";
import type { Place } from "../../books/rules/records.ts";
import { NOTHING, signed } from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import type { Transaction } from "../../input/transaction.ts";
import { HEADQUARTERS, LOCCS } from "../../tables/offices.ts";

// A schedule is the paper on which payments or deposits go to Treasury. Transactions join it by its
// number; then its total is verified, it is certified, and Treasury confirms it.

export type ScheduleKind = "disbursement" | "deposit" | "returned-check";

export interface Schedule {
  readonly number: string;
  readonly fiscalYear: number;
  readonly kind: ScheduleKind;
  /** Set where the system made it. */
  readonly method?: "ach" | "check";
  readonly openedOn: Day;
  readonly count: number;
  /** Its amount in each fund and region, as digits, since this is stored as JSON. */
  readonly parts: Readonly<Record<string, string>>;
  /** The share of those parts that only corrects the books, and that Treasury never moves. */
  readonly cashless?: Readonly<Record<string, string>>;
  readonly verifiedOn?: Day;
  readonly certifiedOn?: Day;
  readonly confirmedOn?: Day;
}

export function partKey({ fund, region }: Pick<Place, "fund" | "region">): string {
  return `${fund} ${region}`;
}

/** The cash that it moves. */
export function partsOf({
  parts,
  cashless,
}: Schedule): { fund: string; region: string; amount: Cents }[] {
  return Object.entries(parts).map(([key, amount]) => {
    const [fund = "", region = ""] = key.split(" ");
    return { fund, region, amount: BigInt(amount) - BigInt(cashless?.[key] ?? 0) };
  });
}

/** The total on its paper, which is negative for a schedule of reversals. */
export function totalOf({ parts }: Schedule): Cents {
  return sum(Object.values(parts).map(BigInt));
}

export function keepSchedule(books: Books, schedule: Schedule): void {
  const { schedules, changes } = books;
  const key = `${schedule.number} ${schedule.fiscalYear}`;
  const [listed, changed] = [schedules.get(schedule.number), changes.schedules.get(key)];
  books.undo?.push(() => {
    if (listed) schedules.set(schedule.number, listed);
    else schedules.delete(schedule.number);
    if (changed) changes.schedules.set(key, changed);
    else changes.schedules.delete(key);
  });
  schedules.set(schedule.number, schedule);
  changes.schedules.set(key, schedule);
}

/** A number is free again in a later fiscal year, once Treasury has confirmed its schedule. */
export function scheduleInUse(
  { schedules, openMonth }: Books,
  number: string,
): Schedule | undefined {
  const latest = schedules.get(number);
  return latest?.confirmedOn && latest.fiscalYear < fiscalYearOf(openMonth) ? undefined : latest;
}

function kindOf({ tac }: Transaction): ScheduleKind {
  return tac.rule === "return-check"
    ? "returned-check"
    : tac.format === "8"
      ? "deposit"
      : "disbursement";
}

export const checkSchedule: Check = (t, _effect, books) => {
  const {
    office,
    values: { schedule: number },
  } = t;
  if (number === undefined || t.history) return NOTHING;
  if (office && ![HEADQUARTERS, LOCCS, number.charAt(1)].includes(office.code))
    return [{ code: "140", field: "schedule", detail: "the schedule is another office's" }];
  const schedule = scheduleInUse(books, number);
  if (!schedule) return NOTHING;
  if (schedule.method || schedule.kind !== kindOf(t)) {
    return [
      {
        code: "258",
        field: "schedule",
        detail: `it is a ${schedule.method ? "system-made" : schedule.kind} schedule of ${schedule.openedOn}`,
      },
    ];
  }
  return schedule.verifiedOn
    ? [{ code: "253", field: "schedule", detail: `it was verified on ${schedule.verifiedOn}` }]
    : NOTHING;
};

/** Adds a posted transaction to the schedule that it names. */
export function joinSchedule(
  t: Transaction,
  { record, movement, inTransit }: Effect,
  books: Books,
): void {
  const number = t.values.schedule;
  const { disbursed, collected } = movement;
  if (number === undefined || t.history || (disbursed ?? collected) === undefined) return;
  const kind = kindOf(t);
  const schedule = scheduleInUse(books, number) ?? {
    number,
    fiscalYear: fiscalYearOf(books.openMonth),
    kind,
    openedOn: books.today,
    count: 0,
    parts: {},
  };
  const amount = kind === "disbursement" ? (disbursed ?? 0n) - (movement.fees ?? 0n) : signed(t);
  const key = partKey(record.place);
  const plus = (parts: Schedule["cashless"], more: Cents) => ({
    ...parts,
    [key]: String(BigInt(parts?.[key] ?? 0) + more),
  });
  const cashless = amount - (inTransit ?? amount);
  keepSchedule(books, {
    ...schedule,
    count: schedule.count + 1,
    parts: plus(schedule.parts, amount),
    ...(cashless !== 0n && { cashless: plus(schedule.cashless, cashless) }),
  });
}

interface Step {
  readonly findings: Finding[];
  readonly next: Schedule;
}

function disagreement({ values, amount }: Transaction, schedule: Schedule): Finding[] {
  const { count = BigInt(schedule.count) } = values;
  // No amount is entered with a sign.
  if (amount === magnitude(totalOf(schedule)) && count === BigInt(schedule.count)) return [];
  return [
    {
      code: "254",
      field: "amount",
      detail: `${count} for ${dollars(amount)} entered, ${schedule.count} for ${dollars(totalOf(schedule))} posted`,
    },
  ];
}

const ignoredReportDate = ({ values }: Transaction): Finding[] =>
  values.reported ? [{ code: "240", field: "reported" }] : [];

function verify(t: Transaction, schedule: Schedule, { today }: Books): Step {
  const findings: Finding[] = schedule.verifiedOn
    ? [{ code: "253", detail: `it was verified on ${schedule.verifiedOn}` }]
    : disagreement(t, schedule);
  if (t.values.certified) findings.push({ code: "239", field: "certified" });
  return {
    findings: [...findings, ...ignoredReportDate(t)],
    next: { ...schedule, verifiedOn: today },
  };
}

function certify(t: Transaction, schedule: Schedule): Step {
  const findings = ignoredReportDate(t);
  if (schedule.kind !== "disbursement")
    findings.push({
      code: "106",
      field: "schedule",
      detail: `it is a ${schedule.kind} schedule, which is not certified`,
    });
  if (!schedule.verifiedOn) findings.push({ code: "255" });
  if (schedule.certifiedOn)
    findings.push({ code: "256", detail: `it was certified on ${schedule.certifiedOn}` });
  return { findings, next: { ...schedule, certifiedOn: t.values.certified } };
}

function confirm(t: Transaction, schedule: Schedule, { openMonth }: Books): Step {
  const findings = disagreement(t, schedule);
  const { reported } = t.values;
  const paying = t.tac.rule === "confirm-payments";
  if (paying !== (schedule.kind === "disbursement"))
    findings.push({ code: "106", field: "schedule", detail: `it is a ${schedule.kind} schedule` });
  else if (!schedule.verifiedOn) findings.push({ code: "255" });
  else if (paying && !schedule.certifiedOn) findings.push({ code: "NOT-CERTIFIED" });
  if (schedule.confirmedOn)
    findings.push({ code: "237", detail: `Treasury's date was ${schedule.confirmedOn}` });
  // Were it recorded now, the open month would close as if Treasury had already confirmed it.
  if (reported && monthOf(reported) > openMonth)
    findings.push({
      code: "098",
      field: "reported",
      detail: `Treasury's date is ${reported}, and the open month is ${openMonth}`,
    });
  if (reported && monthOf(reported) < openMonth && monthOf(schedule.openedOn) < openMonth)
    findings.push({ code: "275", field: "reported" });
  return { findings, next: { ...schedule, confirmedOn: reported } };
}

const STEPS = {
  "verify-schedule": verify,
  "certify-schedule": certify,
  "confirm-payments": confirm,
  "confirm-deposits": confirm,
};

/** Decides a transaction about a schedule as a whole. It moves no money, and so has no effect. */
const decideSchedule: Action = (t, books, { edits: earlier }) => {
  const { schedule: number = "" } = t.values;
  if (earlier.some(({ field }) => field === "schedule" || field === "batch")) return earlier;
  if (t.office?.code !== HEADQUARTERS && t.office?.code !== number.charAt(1)) {
    return [
      ...earlier,
      { code: "140", field: "schedule", detail: "the schedule is another office's" },
    ];
  }
  const schedule = books.schedules.get(number);
  if (!schedule) return [...earlier, { code: "105", field: "schedule" }];
  const step = STEPS[t.tac.rule as keyof typeof STEPS](t, schedule, books);
  const findings = [...earlier, ...step.findings];
  if (!findings.some(books.tables.isFatal)) keepSchedule(books, step.next);
  return findings;
};

export const scheduleActions = Object.fromEntries(
  Object.keys(STEPS).map((rule) => [rule, decideSchedule]),
);

declare module "../../books/rules/contract.ts" {
  interface Subsidiary {
    /** The latest with each number. */
    readonly schedules: Map<string, Schedule>;
  }
  interface Changes {
    readonly schedules: Map<string, Schedule>;
  }
}
