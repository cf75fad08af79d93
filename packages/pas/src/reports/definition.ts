import { type Connection, findSubmissions, type ReportDefinition } from "@fundline/platform";
import {
  type Cells,
  firstDayOf,
  firstMonthOf,
  fiscalYearOf,
  type Report,
  type ReportFormat,
  type Section,
  type SignOff,
} from "@fundline/shared";
import type { Tables } from "../tables/tables.ts";
import { describeFilters, type FilterName, type Filters } from "./filters.ts";
import type { View } from "./view.ts";

/** When a routine makes a report. */
export type Frequency =
  | "daily"
  | "with payments"
  | "weekly"
  | "monthly"
  | "quarterly"
  | "half-yearly"
  | "yearly"
  | "after closing";

export interface PasReport {
  readonly id: string;
  readonly title: string;
  /** Of HUD Handbook 1970.33 REV-2, if it describes the report. */
  readonly paragraph?: string;
  readonly due: readonly Frequency[];
  /** Whether a routine makes it for these books. Without this, it always does. */
  readonly onlyIf?: (view: View) => Promise<boolean>;
  /** The one format in which a routine makes it, whichever are asked for. */
  readonly filedAs?: ReportFormat;
  readonly goesWith?: ReportDefinition["goesWith"];
  /** Whether each region gets a copy with its own data. Headquarters always gets the whole. */
  readonly regional: boolean;
  readonly filters: readonly FilterName[];
  sections(view: View, filters: Filters): Section[] | Promise<Section[]>;
  /** Who answers for it, if not whoever closed its period. */
  signOffs?(view: View, filters: Filters): Promise<SignOff[]>;
}

const AT_A_CLOSE: readonly Frequency[] = [
  "monthly",
  "quarterly",
  "half-yearly",
  "yearly",
  "after closing",
];

/** The books record no second person for a close, so its certifier writes their own name. */
async function signOffsOfClose({ due }: PasReport, view: View): Promise<SignOff[]> {
  if (!view.ofClose || !due.some((frequency) => AT_A_CLOSE.includes(frequency))) return [];
  const [close] = await findSubmissions(view.tx, "s.turn = $1", [view.turn]);
  const subject =
    view.period === view.month
      ? `The close of ${view.month}`
      : `The close of fiscal ${fiscalYearOf(view.month)}`;
  return [{ subject, preparedBy: close?.submittedBy }];
}

export async function openReport(report: PasReport, view: View, filters: Filters): Promise<Report> {
  const { id, title, sections, signOffs = () => signOffsOfClose(report, view) } = report;
  const period =
    view.period === view.month
      ? `Month ${view.month}`
      : `Month ${view.month}, after the year's closing entries`;
  const notes = [
    ...(view.trial ? ["TRIAL RUN: nothing shown as done here has been done"] : []),
    period,
    ...(view.yearStart === firstMonthOf(fiscalYearOf(view.month))
      ? []
      : [`The year's figures run from ${firstDayOf(view.yearStart)}, when the books were opened`]),
    ...describeFilters(filters),
  ];
  return {
    agency: view.tables.agency.name,
    id,
    title,
    asOf: view.asOf,
    madeAt: new Date(),
    notes,
    sections: await sections(view, filters),
    signOffs: view.trial ? [] : await signOffs(view, filters),
  };
}

/** An export is given the tables as they now stand, or else the view of one month. */
export type PasExport = { readonly columns: readonly string[] } & (
  | { rows(tx: Connection, tables: Tables): AsyncIterable<readonly Cells[]> }
  | {
      ofMonth(view: View): AsyncIterable<readonly Cells[]>;
      readonly gaps?: (view: View) => AsyncIterable<readonly string[]>;
    }
);

export interface PasTextExport {
  readonly about: string;
  text(tx: Connection, tables: Tables): AsyncIterable<string>;
}
