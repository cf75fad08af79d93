import { selectPages } from "@fundline/platform";
import { type Cells, column, type Group, grouped, mapPages } from "@fundline/shared";
import type { PasReport } from "../../reports/definition.ts";
import { otherSpans } from "../../reports/figures.ts";
import { type Filters, narrowing, PROJECT_FILTERS } from "../../reports/filters.ts";
import {
  amountKeys,
  describe,
  nameOf,
  partsDownTo,
  placeColumns,
  placeGroups,
  placeOrder,
  withFund,
} from "../../reports/places.ts";
import type { View } from "../../reports/view.ts";

const PLACE = partsDownTo("project").join(", ");

/** A subquery with one row for each project, letter and subprogram. */
function letterLines(view: View): string {
  return `(
    select ${PLACE}, split_part(line, ':', 1) as letter, split_part(line, ':', 2) as subprogram,
           coalesce((other->>('letter_authorized:' || line))::bigint, 0) as authorized,
           ${otherSpans("drawn", "'letter_drawn:' || line")}, facts->>'purgedIn' is not null as purged
    from ${view.balances} b, lateral (
      select distinct substr(key, strpos(key, ':') + 1) as line from jsonb_object_keys(other) key where key like 'letter%:%') lines
    where other is not null and facts->>'mergedInto' is null)`;
}

/**
 * PAS 5-8e: a purged project's amounts stay, rolled up, until every project under its letter has been
 * purged. That is judged over the whole letter, before any filter.
 */
async function rolledUp(view: View, filters: Filters): Promise<string> {
  return `(
    select *, case when purged then '(purged)' else project end as shown
    from (select *, bool_and(purged) over (partition by letter) as gone from ${await view.shared(letterLines(view))} lines) lines
    where not gone and ${narrowing(filters)})`;
}

export const letterActivity: PasReport = {
  id: "CSCA",
  title: "Letter of Credit Disbursement Report",
  paragraph: "6-10",
  due: ["monthly"],
  regional: true,
  filters: PROJECT_FILTERS,
  async sections(view, filters) {
    const parts = ["fund", "program", "region"] as const;
    const rows = selectPages<{ fund: string }>(
      view.tx,
      `select fund, program, region, area, shown as project, letter, sum(authorized) as authorized, sum(drawn_month) as drawn_month,
              sum(drawn_year) as drawn_year, sum(drawn_all) as drawn_all, sum(authorized - drawn_all) as unused
       from ${await rolledUp(view, filters)} lines group by fund, program, region, area, purged, shown, letter
       order by ${placeOrder(view.tables, [...parts, "area"])}, purged, shown, letter`,
    );
    const columns = [
      ...placeColumns(parts),
      column.code("area", "Area", 4),
      column.code("project", "Project", 15),
      column.code("letter", "Letter", 9),
      column.amount("authorized", "Authorized", 19),
      column.amount("drawn_month", "Drawn this month", 19),
      column.amount("drawn_year", "Drawn this year", 19),
      column.amount("drawn_all", "Drawn since inception", 19),
      column.amount("unused", "Unused", 19),
    ];
    return [
      {
        columns,
        rows: grouped(
          mapPages(rows, withFund),
          placeGroups(view.tables, parts, ["program", "region"]),
          amountKeys(columns),
        ),
      },
    ];
  },
};

export const letterBalances: PasReport = {
  id: "BACA",
  title: "Letter of Credit Disbursements",
  paragraph: "6-20",
  due: ["daily"],
  regional: true,
  filters: PROJECT_FILTERS,
  async sections(view, filters) {
    const rows = selectPages<Cells>(
      view.tx,
      `select region, letter, subprogram, shown as project, case when purged then '' else program end as program,
              case when purged then '' else replace(fund, '/', ' ') end as symbol,
              sum(authorized) as authorized, sum(drawn_all) as disbursed, sum(authorized - drawn_all) as undisbursed
       from ${await rolledUp(view, filters)} lines group by 1, 2, 3, purged, 4, 5, 6 order by 1, 2, 3, purged, 4, 5, 6`,
    );
    const columns = [
      ...placeColumns(["region"]),
      column.inHeading(column.code("letter", "Letter", 9)),
      column.code("subprogram", "Subprogram", 10),
      column.code("symbol", "Appropriation", 13),
      column.code("program", "Program"),
      column.code("project", "Project", 15),
      column.amount("authorized", "Authorized", 21),
      column.amount("disbursed", "Disbursed", 21),
      column.amount("undisbursed", "Undisbursed", 21),
    ];
    const groups: Group[] = [
      { by: [], total: () => "Total" },
      { by: ["region"], total: (cells) => nameOf("region", cells) },
      {
        by: ["letter"],
        heading: (cells) =>
          `${describe(["region"], cells, view.tables)}; letter of credit ${cells.letter}`,
        total: ({ letter }) => `Letter ${letter}`,
      },
      {
        by: ["subprogram"],
        total: ({ subprogram }) => (subprogram ? `Subprogram ${subprogram}` : "No subprogram"),
      },
    ];
    return [{ columns, rows: grouped(rows, groups, amountKeys(columns)) }];
  },
};
