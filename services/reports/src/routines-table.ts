import { isClose, type Routine, ROUTINES, type RunOrders, type System } from "@fundline/platform";
import {
  matching,
  oneOf,
  REPORT_FORMATS,
  type ReportFormat,
  someOf,
  type TableDefinition,
  type TableRow,
  yesOrNo,
} from "@fundline/shared";

export const WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday"];

/** The last business day that a close may be set for. */
export const LATEST_CLOSE = 15;

const DEFAULTS: readonly TableRow[] = [
  { routine: "twice-daily", scheduled: "yes", at: "10:00 14:00" },
  { routine: "daily", scheduled: "yes", at: "18:00" },
  { routine: "weekly", scheduled: "yes", at: "19:00", on: "friday" },
  { routine: "month-end", scheduled: "yes", at: "20:00", on: "3" },
  { routine: "year-end", scheduled: "yes", at: "21:00", on: "5" },
];

const words = (cell: string | undefined) => cell?.split(/[\s,;]+/).filter(Boolean) ?? [];

function partsOf(systems: readonly System[], routine: Routine): string[] {
  return [
    ...new Set([...systems.flatMap(({ routines }) => routines?.[routine]?.parts ?? []), "reports"]),
  ];
}

/** Why these orders cannot be followed. */
export function faultInOrders(
  systems: readonly System[],
  { routine, omit, reports }: RunOrders,
): string | undefined {
  const parts = partsOf(systems, routine);
  const part = omit.find((name) => !parts.includes(name));
  if (part) return `the ${routine} routine has no part "${part}"; it has ${parts.join(", ")}`;
  const known = systems.flatMap((system) => system.reports ?? []).map(({ id }) => id);
  const report = reports.find((id) => !known.includes(id.replace(/^[+-]/, "")));
  return report && `there is no report ${report}; \`fundline report --list\` names them`;
}

export function ordersIn(row: TableRow): RunOrders {
  const routine = row.routine as Routine;
  return {
    routine,
    final: row.final === undefined ? !isClose(routine) : row.final === "yes",
    omit: words(row.omit?.toLowerCase()),
    reports: words(row.reports?.toUpperCase()),
    formats: words(row.formats ?? "text") as ReportFormat[],
  };
}

export function timesIn(row: TableRow): string[] {
  return words(row.at)
    .map((time) => time.slice(0, time.indexOf(":") + 3).padStart(5, "0"))
    .toSorted();
}

/** Master control (PAS 5-2): when each routine runs, and what it includes. */
export function routinesTable(systems: readonly System[]): TableDefinition {
  const time = String.raw`([01]?\d|2[0-3]):[0-5]\d(:00)?`;
  return {
    name: "routines",
    title: "Master control",
    key: ["routine"],
    columns: [
      { name: "routine", about: `One of ${ROUTINES.join(", ")}`, schema: oneOf(ROUTINES) },
      { name: "scheduled", about: "`yes` if it runs by itself under `serve`", schema: yesOrNo },
      {
        name: "at",
        about: "The time of day, in `FUNDLINE_TIME_ZONE`; two times for twice-daily",
        schema: matching(new RegExp(`^${time}( ${time})?$`), "a time such as 18:00"),
      },
      {
        name: "on",
        about: "For weekly, the weekday. For a close, which business day of the next month",
        optional: true,
        schema: oneOf([
          ...WEEKDAYS,
          ...Array.from({ length: LATEST_CLOSE }, (_, at) => `${at + 1}`),
        ]),
      },
      {
        name: "final",
        about:
          "`yes` for a final run and `no` for a trial. If blank, a close is a trial and the rest are final",
        optional: true,
        schema: yesOrNo,
      },
      {
        name: "omit",
        about: "The parts to leave out",
        optional: true,
        schema: matching(/^[a-z, -]+$/i, "names of parts"),
      },
      {
        name: "reports",
        about:
          "The reports to make in place of the usual ones, or `+ID` and `-ID` to add to and take from them",
        optional: true,
        schema: matching(/^[\w+, -]+$/, "report ids"),
      },
      {
        name: "formats",
        about: `Any of ${REPORT_FORMATS.join(", ")}; text if blank`,
        optional: true,
        schema: someOf(REPORT_FORMATS),
      },
    ],
    contradiction(row) {
      const orders = ordersIn(row);
      const { routine } = orders;
      if (timesIn(row).length !== (routine === "twice-daily" ? 2 : 1))
        return "twice-daily takes two times, and the others one";
      if (routine === "weekly" && !WEEKDAYS.includes(row.on ?? ""))
        return "weekly needs a weekday in the column on";
      if (isClose(routine) && !Number(row.on))
        return "a close needs a business day, such as 3, in the column on";
      return faultInOrders(systems, orders);
    },
    defaults: DEFAULTS,
  };
}
