import type { ReportDefinition } from "@fundline/platform";
import type { Page } from "../../markup/layout.ts";
import { anchor, buttonLink } from "../../markup/links.ts";
import { panel } from "../../markup/panels.ts";
import { table, type TableColumn } from "../../markup/tables.ts";

type Listed = ReportDefinition & { readonly system: string };

const COLUMNS: TableColumn<Listed>[] = [
  ["Report", ({ id, title }) => anchor(`/reports/${id}`, title)],
  ["Code", ({ id }) => id, "code"],
  ["Made", ({ frequency }) => frequency],
];

export function reportsPage(reports: readonly Listed[]): Page {
  function systemPanel(system: string) {
    const own = reports
      .filter((report) => report.system === system)
      .toSorted((a, b) => a.title.localeCompare(b.title));
    return panel(system.toUpperCase(), table(`${system} reports`, own, COLUMNS));
  }
  return {
    title: "Reports",
    actions: buttonLink("/reports/filed", "Filed reports and registers"),
    content: [...new Set(reports.map(({ system }) => system))].map(systemPanel),
  };
}
