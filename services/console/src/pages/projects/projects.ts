import type { inquiries } from "@fundline/pas";
import { counted } from "@fundline/shared";
import { type ProjectSearch, STAGES } from "../../api/projects.ts";
import { labelOf } from "../../markup/forms.ts";
import { html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor } from "../../markup/links.ts";
import { tag } from "../../markup/messages.ts";
import { money, pager, table, type TableColumn } from "../../markup/tables.ts";
import type { Found } from "../../schemas.ts";

export const projectLink = ({ fund, program, project }: inquiries.ProjectKey) =>
  `/projects/${fund}/${program}/${encodeURIComponent(project)}`;

const projectCell = (line: inquiries.ProjectLine) => html`
  ${anchor(projectLink(line), line.project)} ${line.state !== "active" && tag(line.state)}
`;

const COLUMNS: TableColumn<inquiries.ProjectLine>[] = [
  ["Project", projectCell, "code"],
  ["Name", ({ name }) => name],
  ["Program", ({ program, fund }) => `${program} ${fund.replace("/", " ")}`, "code"],
  ["Area", ({ region, area }) => `${region}-${area}`, "code"],
  ...STAGES.slice(1).map((stage) =>
    money(labelOf(stage), (line: inquiries.ProjectLine) => line[stage]),
  ),
];

export function projectsTable(
  projects: readonly inquiries.ProjectLine[],
  whenEmpty = "There are no projects here.",
): Html {
  return table("Projects", projects, COLUMNS, whenEmpty);
}

const NO_MATCH =
  "No project has all of those words in its number, name, FAIN, payee or UEI, or as the batch, document, schedule or amount of an entry.";

export function projectsPage(
  query: ProjectSearch,
  { total, items }: Found<inquiries.ProjectLine>,
): Page {
  return {
    title: query.q ? `${counted(total, "project")} for “${query.q}”` : "Projects",
    section: "/funds",
    search: query.q,
    content: [projectsTable(items, query.q && NO_MATCH), pager("/projects", query, total)],
  };
}
