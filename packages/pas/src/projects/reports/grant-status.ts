import {
  type Cells,
  type Column,
  column,
  type Group,
  mapPages,
  type Section,
} from "@fundline/shared";
import { STAGES } from "../../books/rules/balances.ts";
import { bySpan } from "../../reports/by-span.ts";
import type { PasReport } from "../../reports/definition.ts";
import {
  type Figures,
  NOT_PURGED,
  other,
  type ProjectRow,
  projectRows,
  spansOf,
  summedBy,
} from "../../reports/figures.ts";
import { type Filters, PROJECT_FILTERS } from "../../reports/filters.ts";
import { partsDownTo, placeColumns, placeGroups } from "../../reports/places.ts";
import type { View } from "../../reports/view.ts";
import { transactionSection } from "./transactions.ts";

// The Grant Status Reports whose lines are projects.

const AREA_PARTS = partsDownTo("area");
const PROJECT = column.code("project", "Project", 17);
const GRANT_TYPE = column.inHeading(column.code("grant_type", "Grant type"));

type StatusRow = ProjectRow & Figures & { readonly owed: bigint; readonly other: object | null };

const STAGE_FIGURES = STAGES.flatMap(spansOf);

const ANY_FIGURE = STAGE_FIGURES.map((name) => `${name} <> 0`).join(" or ");

const METRO: Readonly<Record<string, string>> = { "1": "metro", "2": "nonmetro" };

/** Adds to the row in place, since copying its many figures is most of what a report would cost. */
function described(row: StatusRow): Cells {
  const { facts, owed } = row;
  const numbers = [
    ...new Set(
      Object.keys(row.other ?? {}).flatMap(
        (key) => /^letter_authorized:([^:]+)/.exec(key)?.[1] ?? [],
      ),
    ),
  ];
  return Object.assign(row as object, {
    name: facts.project_name,
    grant_type: facts.category_a,
    letter_of_credit: numbers.length > 1 ? "multiple" : numbers[0],
    receivable: owed > 0n ? "*" : undefined,
    metro: METRO[facts.federal ?? ""],
  });
}

/** Purged projects become one line at the end of their area, so that the area's total is still whole. */
async function* statusRows(view: View, filters: Filters): AsyncIterable<Cells[]> {
  const extras = [
    `coalesce(${other("billed")}, 0) - coalesce(${other("collected")}, 0) as owed`,
    "other",
  ];
  let purged: Cells[] = [];
  const areaOf = (row: Cells) => AREA_PARTS.map((part) => row[part]).join("|");
  for await (const page of projectRows<StatusRow>(view, filters, [...STAGE_FIGURES, ...extras], {
    where: `(${NOT_PURGED} and not moved_away) or ${ANY_FIGURE}`,
  })) {
    const rows: Cells[] = [];
    for (const row of page) {
      const cells = described(row);
      if (purged[0] && areaOf(purged[0]) !== areaOf(cells)) rows.push(...purged.splice(0));
      if (row.facts.purgedIn && !filters.project)
        purged = summedBy(
          [...purged, { ...cells, project: "(purged)" }],
          [...AREA_PARTS, "appropriation", "year", "project"],
        );
      else rows.push(cells);
    }
    yield rows;
  }
  yield purged;
}

function projectStatus(view: View, filters: Filters, extra: readonly Column[] = []): Section {
  const lead = [...placeColumns(AREA_PARTS), PROJECT, GRANT_TYPE, ...extra];
  return {
    title: "By project",
    ...bySpan(
      statusRows(view, filters),
      placeGroups(view.tables, AREA_PARTS, ["program", "region", "area"]),
      lead,
      STAGES,
      view.laidOut?.(lead.map(({ key }) => key).join()),
    ),
  };
}

/** PAS 6-6a. The grant type is category A, so only projects that have one are here. */
function byGrantType(view: View, filters: Filters): Section {
  const rows = projectRows<Figures>(view, filters, STAGE_FIGURES, {
    where: `${NOT_PURGED} and facts->>'category_a' is not null and (not moved_away or ${ANY_FIGURE})`,
    order: "split_part(fund, '/', 2), facts->>'category_a', project, program, fund",
  });
  const groups: Group[] = [
    { by: ["year"], total: ({ year }) => `Year ${year}` },
    {
      by: ["grant_type"],
      heading: ({ year, grant_type }) =>
        `Year ${year}; grant type ${grant_type} ${view.tables.categories.get(`${grant_type}`)?.name ?? ""}`,
      total: ({ grant_type }) => `Type ${grant_type}`,
    },
  ];
  const lead = [...placeColumns(["fund", "program"]), GRANT_TYPE, PROJECT];
  return {
    title: "By grant type",
    ...bySpan(
      mapPages(rows, ({ facts, ...row }) => ({ ...row, grant_type: facts.category_a })),
      groups,
      lead,
      STAGES,
    ),
    flat: null,
  };
}

export const projectDetail: PasReport = {
  id: "SNCA",
  title: "Grant Status Report - Project",
  paragraph: "6-5",
  due: ["yearly"],
  regional: true,
  filters: PROJECT_FILTERS,
  sections: async (view, filters) => [
    projectStatus(view, filters),
    await transactionSection(
      view,
      filters,
      "Transactions this fiscal year",
      `project <> '' and ${view.since(view.yearStart)}`,
    ),
  ],
};

export const projectsOnRequest: PasReport = {
  id: "SOCA",
  title: "Grant Status Report - Field Office",
  paragraph: "6-6",
  due: ["yearly"],
  regional: true,
  filters: PROJECT_FILTERS,
  sections: (view, filters) => [projectStatus(view, filters), byGrantType(view, filters)],
};

export const projectsMonthly: PasReport = {
  id: "CYCA",
  title: "Grant Status Report - Field Office, With Project Particulars",
  paragraph: "6-7, 6-12",
  due: ["monthly"],
  regional: true,
  filters: PROJECT_FILTERS,
  sections(view, filters) {
    const particulars = [
      column.text("name", "Name"),
      column.code("letter_of_credit", "Letter of credit"),
      column.text("metro", "Location"),
      column.text("receivable", "Outstanding receivable"),
    ];
    return [
      projectStatus(view, filters, particulars.map(column.beneath)),
      byGrantType(view, filters),
    ];
  },
};

const IDLE_DAYS = 180;

export const inactiveProjects: PasReport = {
  id: "DFCA",
  title: "Status of Funds on Inactive Projects",
  paragraph: "6-19",
  due: ["half-yearly"],
  regional: true,
  filters: PROJECT_FILTERS,
  sections(view, filters) {
    const rows = projectRows<Figures & { last_activity: string | null }>(
      view,
      filters,
      [...STAGE_FIGURES, "last_used_on as last_activity"],
      {
        where: `${NOT_PURGED} and prevalidated_all > 0 and coalesce(last_activity < date '${view.asOf}' - ${IDLE_DAYS}, true)`,
      },
    );
    const lead = [
      ...placeColumns(AREA_PARTS),
      PROJECT,
      column.beneath(column.date("last_activity", "Last contract or disbursement")),
    ];
    const cells = mapPages(rows, (row): Cells[] =>
      view.tables.programs.get(row.program)?.paidElsewhere
        ? []
        : [Object.assign(row as object, { last_activity: row.last_activity ?? undefined })],
    );
    const title = `Projects with no contract or disbursement dated in the last ${IDLE_DAYS} days`;
    return [
      {
        title,
        ...bySpan(
          cells,
          placeGroups(view.tables, AREA_PARTS, ["program", "region", "area"]),
          lead,
          STAGES,
        ),
      },
    ];
  },
};
