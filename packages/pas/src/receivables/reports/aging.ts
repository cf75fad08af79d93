import {
  type Cells,
  type Cents,
  type Column,
  column,
  daysBetween,
  grouped,
  mapPages,
  type Pages,
  type Section,
} from "@fundline/shared";
import type { PasReport } from "../../reports/definition.ts";
import { otherSpans, projectRows, summedBy } from "../../reports/figures.ts";
import { AREA_FILTERS, type Filters, PROJECT_FILTERS } from "../../reports/filters.ts";
import {
  amountKeys,
  placeColumns,
  placeGroups,
  placeOrder,
  type PlacePart,
  YEAR_FIRST,
} from "../../reports/places.ts";
import type { View } from "../../reports/view.ts";

/** PAS 6-17a, by the most days past the due date that each holds. */
const AGES = [
  { key: "not_delinquent", heading: "Not delinquent", through: 0 },
  { key: "days_1_30", heading: "1-30 days", through: 30 },
  { key: "days_31_90", heading: "31-90 days", through: 90 },
  { key: "days_91_180", heading: "91-180 days", through: 180 },
  { key: "days_181_360", heading: "181-360 days", through: 360 },
  { key: "over_360", heading: "Over 360 days", through: Infinity },
];

const AGING = [
  ...AGES.map(({ key, heading }) => column.amount(key, heading, 15)),
  column.amount("ending", "Total", 18),
];

const ANALYSIS = [
  column.amount("beginning", "Beginning balance", 21),
  column.amount("billed_year", "Receivables, year to date", 21),
  column.amount("collected_year", "Repayments, year to date", 21),
  column.amount("ending", "Ending balance", 21),
];

type Sums = Record<`${"billed" | "collected"}_${"year" | "all"}`, Cents>;

function receivables(
  view: View,
  filters: Filters,
  where: string,
  within: readonly PlacePart[],
): AsyncIterable<Cells[]> {
  const sums = ["billed", "collected"].map((name) => otherSpans(name));
  const order = `allotment, ${YEAR_FIRST}, ${placeOrder(view.tables, within)}`;
  const projects = projectRows<Sums>(view, filters, sums, { where, order });
  return mapPages(projects, ({ facts, ...row }) => {
    const ending = row.billed_all - row.collected_all;
    const late = daysBetween(facts.dueOn ?? view.asOf, view.asOf);
    const age = AGES.find(({ through }) => late <= through);
    const aged = Object.fromEntries(AGES.map(({ key }) => [key, key === age?.key ? ending : 0n]));
    return {
      ...row,
      ...aged,
      due_on: facts.dueOn,
      beginning: ending - row.billed_year + row.collected_year,
      ending,
    };
  });
}

const OWED = "billed_all <> collected_all";
const OWED_OR_ACTIVE = `${OWED} or billed_year <> 0 or collected_year <> 0`;

function section(
  view: View,
  title: string,
  rows: Pages<Cells>,
  parts: readonly PlacePart[],
  lead: readonly Column[],
  figures: readonly Column[],
  grouping = parts,
): Section {
  const groups = placeGroups(view.tables, grouping, ["program", "region", "area"]);
  const places = parts.flatMap((part) =>
    grouping.includes(part) ? placeColumns([part]) : placeColumns([part]).map(column.beneath),
  );
  return {
    title,
    columns: [...places, ...lead, ...figures],
    rows: grouped(rows, groups, amountKeys(figures)),
  };
}

export const agingByProject: PasReport = {
  id: "DDCA",
  title: "Aging of Grants and Contracts Receivable - Project",
  paragraph: "6-17",
  due: ["monthly"],
  regional: true,
  filters: PROJECT_FILTERS,
  sections(view, filters) {
    const parts = ["allotment", "fund", "program", "region", "area"] as const;
    // PAS 6-17a does not sort by program, so an office's total is of all its programs in the fund.
    const grouping = parts.filter((part) => part !== "program");
    const within = ["region", "area", "project", "program"] as const;
    const project = column.code("project", "Project", 15);
    return [
      section(
        view,
        "Aging, from each bill's due date",
        receivables(view, filters, OWED, within),
        parts,
        [project, column.beneath(column.date("due_on", "Due"))],
        AGING,
        grouping,
      ),
      section(
        view,
        "Analysis of receivables",
        receivables(view, filters, OWED_OR_ACTIVE, within),
        parts,
        [project],
        ANALYSIS,
        grouping,
      ),
    ];
  },
};

export const agingByRegion: PasReport = {
  id: "DDCB",
  title: "Aging of Grants and Contracts Receivable - Region",
  paragraph: "6-18",
  due: ["monthly"],
  regional: true,
  filters: AREA_FILTERS,
  async sections(view, filters) {
    const parts = ["allotment", "fund", "program"] as const;
    let regions: Cells[] = [];
    for await (const rows of receivables(view, filters, OWED_OR_ACTIVE, ["program", "region"]))
      regions = summedBy([...regions, ...rows], [...parts, "appropriation", "year", "region"]);
    const region = [column.code("region", "Region", 15)];
    return [
      section(
        view,
        "Aging, from each bill's due date",
        [regions.filter(({ ending }) => ending !== 0n)],
        parts,
        region,
        AGING,
      ),
      section(view, "Analysis of receivables", [regions], parts, region, ANALYSIS),
    ];
  },
};
