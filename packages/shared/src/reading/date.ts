import { type Day, dayOf, dayOfShortYear, isDay } from "../calendar.ts";
import type { Reading } from "./reading.ts";

export function readDate(text: string, today: Day): Reading<Day> {
  if (isDay(text)) return { value: text };
  const parts = /^(\d\d?)\/?(\d\d?)\/?(\d\d|\d{4})$/.exec(text) ?? [];
  const [, month = 0, day = 0, year = 0] = parts.map(Number);
  const value = year < 100 ? dayOfShortYear(year, month, day, today) : dayOf(year, month, day);
  return value ? { value } : { problem: "it is not a date" };
}
