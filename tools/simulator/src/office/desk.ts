import { type Cents, type Day, fiscalYearOf, greater, plainAmount } from "@fundline/shared";
import { HEADQUARTERS, officeOf, PROGRAMS, RECEIPTS, SOUND, YEARLY } from "../agency.ts";
import type { Dice } from "../dice.ts";
import type { Daybook } from "../oracle/daybook.ts";
import type { Project } from "../oracle/projects.ts";
import type { Cells, Step } from "../script.ts";

/** A step without its day. A `send` has only its office's character for a batch number. */
export type Intent = Omit<Step, "day">;

/** Something that the office may do, unless there is nothing to do it to. */
export type Task = (desk: Desk) => Intent | undefined;

/** Tasks by name, each with how often it comes up. */
export type Tasks = Readonly<Record<string, readonly [weight: number, task: Task]>>;

export interface Desk {
  readonly dice: Dice;
  readonly daybook: Daybook;
  /** The few programs that this life is about. */
  readonly programs: readonly string[];
  today: Day;
  /** The last number given to a document, a schedule or a payee. */
  serial: number;
}

export function send(office: string, ...rows: Cells[]): Intent {
  return { verb: "send", words: [office], rows };
}

/** Mostly round, so that two amounts are often the same. */
export function someAmount({ dice }: Desk, hundreds = 5): Cents {
  const round = BigInt(1 + dice.below(hundreds)) * 100_00n;
  return dice.percent(10) ? round + BigInt(dice.below(100_00)) : round;
}

export function partOf({ dice }: Desk, whole: Cents): string {
  return plainAmount(greater(dice.percent(65) ? whole : whole / BigInt(2 + dice.below(3)), 1n));
}

export const newDocument = (desk: Desk) => `${desk.dice.one("V", "V", "")}${++desk.serial}`;

/** One that the office has open, or else a new one. */
export function someSchedule(desk: Desk, office: string, deposit = false): string {
  const open = [...desk.daybook.schedules].filter(
    ([number, schedule]) => number[1] === office && !schedule.stage && schedule.deposit === deposit,
  );
  const [number] = desk.dice.any(open) ?? [];
  if (number && desk.dice.percent(50)) return number;
  const serial = ++desk.serial;
  return `P${office}${Math.floor(serial / 999) % 10}${`${1 + (serial % 999)}`.padStart(3, "0")}`;
}

/** A program and a year of its appropriation, which is usually the one that is open. */
export function someSource({ dice, programs, daybook }: Desk): { program: string; year: string } {
  const program = dice.any(programs) ?? "";
  if (PROGRAMS[program]?.appropriation !== YEARLY || dice.percent(20))
    return { program, year: "X" };
  const year = fiscalYearOf(daybook.openMonth) + (dice.percent(88) ? 0 : dice.one(1, -1));
  return { program, year: `${year % 10}` };
}

export function someProject(
  { dice, daybook }: Desk,
  suits: (project: Project) => boolean = () => true,
): Project | undefined {
  const projects: Project[] = [];
  for (const project of daybook.projects.values())
    if (project.program !== SOUND && project.fund !== RECEIPTS && suits(project))
      projects.push(project);
  return dice.recent(projects);
}

export function placeOf({ program, fund, region, area, number }: Project): Cells {
  return { program, year: fund.slice(-1), allotment: "A", region, area, project: number };
}

export function senderFor({ dice }: Desk, { region }: { region: string }): string {
  return dice.percent(60) ? HEADQUARTERS : officeOf(region);
}

export const reversedAtTimes = ({ dice }: Desk, tac: string, chance = 25) =>
  dice.percent(chance) ? `${tac}R` : tac;
