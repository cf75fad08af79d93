import type { ReportRequest } from "@fundline/platform";
import {
  type Day,
  FieldError,
  firstDayOf,
  firstMonthOf,
  fiscalYearOf,
  lastDayOf,
  readCode,
  readDate,
} from "@fundline/shared";
import { REGIONS } from "../input/file-number.ts";
import { type Form, FORM_NUMBERS, readForm } from "../input/forms.ts";
import type { Period } from "../rules/progress.ts";

// What the Data Parameter Cards held (CCRS 2-10a).

export function choiceOf<Choice extends string>(
  { filters }: ReportRequest,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  const given = filters[name];
  if (given === undefined) return undefined;
  const code = readCode(given, choices[0]?.length).value;
  const choice = choices.find((candidate) => candidate.toUpperCase() === code);
  if (!choice)
    throw new FieldError(name, `${name} is "${given}"; it should be one of ${choices.join(", ")}`);
  return choice;
}

export const regionIn = (request: ReportRequest) => choiceOf(request, "region", REGIONS);

export function formIn({ filters: { form } }: ReportRequest): Form | undefined {
  const found = readForm(form ?? "");
  if (form !== undefined && !found)
    throw new FieldError(
      "form",
      `form is "${form}"; it should be one of ${FORM_NUMBERS.join(", ")}`,
    );
  return found;
}

export function countIn(
  { filters }: ReportRequest,
  name: string,
  most: number,
): number | undefined {
  const given = filters[name];
  if (given === undefined) return undefined;
  if (!/^\d+$/.test(given) || Number(given) < 1 || Number(given) > most)
    throw new FieldError(name, `${name} is "${given}"; it should be a number from 1 to ${most}`);
  return Number(given);
}

function dateIn({ filters, today }: ReportRequest, name: string): Day | undefined {
  const given = filters[name];
  if (given === undefined) return undefined;
  const { value, problem } = readDate(given, today);
  if (!value) throw new FieldError(name, `${name} is "${given}": ${problem}`);
  return value;
}

/** The last day that the report covers. */
export function lastDayIn(request: ReportRequest): Day {
  const { month, asOf, today } = request;
  return dateIn(request, "to") ?? (month ? lastDayOf(month) : (asOf ?? today));
}

export const startOfFiscalYear = (day: Day) => firstDayOf(firstMonthOf(fiscalYearOf(day)));

/** `from` to `to`, or the month that was asked for, or else from the `usualStart` for its last day. */
export function periodIn(request: ReportRequest, usualStart: (to: Day) => Day): Period {
  const to = lastDayIn(request);
  return inOrder(
    "from",
    dateIn(request, "from") ?? (request.month ? firstDayOf(request.month) : usualStart(to)),
    to,
  );
}

/** CCRS 2-11b: unless it is chosen, the fiscal year so far. */
export function secondPeriodIn(request: ReportRequest): Period {
  const to = dateIn(request, "to2") ?? lastDayIn(request);
  return inOrder("from2", dateIn(request, "from2") ?? startOfFiscalYear(to), to);
}

function inOrder(field: string, from: Day, to: Day): Period {
  if (from > to)
    throw new FieldError(field, `the period from ${from} to ${to} ends before it begins`);
  return { from, to };
}

export const spellPeriod = ({ from, to }: Period) => `${from} to ${to}`;
