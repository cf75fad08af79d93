import {
  type Cells,
  type Cents,
  type Column,
  column,
  grouped,
  mapPages,
  type Pages,
  type Section,
} from "@fundline/shared";
import type { PasReport } from "../../reports/definition.ts";
import { NOT_PURGED, projectRows } from "../../reports/figures.ts";
import { PROJECT_FILTERS } from "../../reports/filters.ts";
import { amountKeys, partsDownTo, placeColumns, placeGroups } from "../../reports/places.ts";
import type { View } from "../../reports/view.ts";

// Lists of projects that somebody must follow up.

function byArea({ tables }: View, rows: Pages<Cells>, own: readonly Column[]): Section[] {
  const parts = partsDownTo("area");
  const columns = [
    ...placeColumns(parts),
    column.code("project", "Project", 15),
    column.text("name", "Name", 36),
    ...own,
  ];
  return [
    {
      columns,
      rows: grouped(
        rows,
        placeGroups(tables, parts, ["program", "region", "area"]),
        amountKeys(own),
      ),
    },
  ];
}

export const noCloseoutDocument: PasReport = {
  id: "DICA",
  title: "Inactive Projects With No Closeout Document",
  paragraph: "6-21",
  due: ["monthly"],
  regional: true,
  filters: PROJECT_FILTERS,
  sections(view, filters) {
    const columns = ["disbursed_all as disbursed", "last_entered_on as last_activity"];
    const where =
      "facts->>'purgedIn' is not null and facts->>'closedOn' is null and facts->>'mergedInto' is null";
    const rows = mapPages(
      projectRows<{ disbursed: Cents; last_activity: string | null }>(view, filters, columns, {
        where,
      }),
      ({ facts, ...row }) => ({
        ...row,
        name: facts.project_name,
        last_activity: row.last_activity ?? undefined,
        purged_in: `${facts.purgedIn}`,
      }),
    );
    return byArea(view, rows, [
      column.date("last_activity", "Last activity", 13),
      column.code("purged_in", "Purged after fiscal", 12),
      column.amount("disbursed", "Disbursed", 21),
    ]);
  },
};

export const unobligatedReservations: PasReport = {
  id: "DJCA",
  title: "Unobligated Reservations Report",
  paragraph: "6-22",
  due: ["monthly"],
  regional: true,
  filters: PROJECT_FILTERS,
  sections(view, filters) {
    const columns = [
      "reserved_all as reserved",
      "obligated_all as obligated",
      "last_reserved_on as last_changed",
    ];
    const projects = projectRows<{ reserved: Cents; obligated: Cents; last_changed: string }>(
      view,
      filters,
      columns,
      { where: `${NOT_PURGED} and reserved > obligated` },
    );
    // A program that pays from the reservation has no obligation stage to reach.
    const rows = mapPages(projects, ({ facts, ...row }) =>
      view.tables.programs.get(row.program)?.lastStage === "reserved"
        ? []
        : [{ ...row, name: facts.project_name, unobligated: row.reserved - row.obligated }],
    );
    const amounts = [
      column.amount("reserved", "Reserved", 20),
      column.amount("obligated", "Obligated", 20),
      column.amount("unobligated", "Unobligated", 20),
    ];
    return byArea(view, rows, [column.date("last_changed", "Last changed", 12), ...amounts]);
  },
};
