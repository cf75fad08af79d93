import type { Connection, Export } from "@fundline/platform";
import {
  type Cells,
  firstDayOf,
  firstMonthOf,
  fiscalYearOf,
  type Report,
  type Section,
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
  /** Whether each region gets a copy with its own data. Headquarters always gets the whole. */
  readonly regional: boolean;
  readonly filters: readonly FilterName[];
  sections(view: View, filters: Filters): Section[] | Promise<Section[]>;
}

export async function openReport(
  { id, title, sections }: PasReport,
  view: View,
  filters: Filters,
): Promise<Report> {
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
    notes,
    sections: await sections(view, filters),
  };
}

/** An export, which is given the tables as they now stand. */
export interface PasExport extends Omit<Export, "rows"> {
  rows(tx: Connection, tables: Tables): AsyncIterable<readonly Cells[]>;
}
