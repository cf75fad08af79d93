import type { inquiries } from "@fundline/pas";
import { type Cents, groupedAmount, sum } from "@fundline/shared";
import { may, type Visitor } from "../../access/visitor.ts";
import { PLACE_PARTS, type Wanted } from "../../api/funds.ts";
import { STAGES } from "../../api/projects.ts";
import { bar, spendingChart, stageChart } from "../../markup/charts.ts";
import { labelOf } from "../../markup/forms.ts";
import { type Fragment, html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor, buttonLink, link } from "../../markup/links.ts";
import { alert } from "../../markup/messages.ts";
import { hint, panel } from "../../markup/panels.ts";
import { money, type PagedQuery, pager, table, type TableColumn } from "../../markup/tables.ts";
import type { Found } from "../../schemas.ts";
import { FUND_FORM_TITLES } from "../forms/links.ts";
import { projectsTable } from "../projects/projects.ts";

const FUNDS_NAMES = {
  fund: "Apportioned",
  allotment: "Allotted",
  program: "Allotted",
  region: "Assigned",
  area: "Subassigned",
  project: "",
};

const NOT_AVAILABLE = {
  expired:
    "This fund has expired. It pays and adjusts its old obligations, and can make no new one.",
  closed: "This fund is closed. Nothing can be obligated or paid from it.",
};

type Lines = readonly inquiries.FundsLine[];

interface Funding {
  /** Absent for the agency as a whole. */
  readonly own: inquiries.FundsLine | undefined;
  readonly above: Lines;
  /** The level just under it. */
  readonly top: Lines;
  /** The levels under it that have one record each. */
  readonly passed: Lines;
  readonly below: Lines;
  readonly months: readonly { month: string; amount: Cents }[];
  /** Only under an area. */
  readonly projects: Found<inquiries.ProjectLine> | undefined;
}

export const fundsLink = (place: Wanted, path = "/funds") =>
  link(path, Object.fromEntries(PLACE_PARTS.map((part) => [part, place[part]])));

const formLinks = (visitor: Visitor, place: Wanted = {}) =>
  may(visitor, "submit") &&
  Object.entries(FUND_FORM_TITLES).map(([form, title]) =>
    buttonLink(fundsLink(place, `/funds/forms/${form}`), title),
  );

const titleOf = ({ level, code, symbol, name }: inquiries.FundsLine) =>
  `${level === "fund" ? symbol : `${labelOf(level)} ${code}`} ${name === symbol ? "" : name}`.trim();

function recordsPanel(lines: Lines, { onlyRegion }: Visitor, within: Fragment): Html {
  const level = lines[0]?.level ?? "fund";
  const assignments = onlyRegion !== undefined && level === "region";
  const nameOf = (line: inquiries.FundsLine) =>
    assignments
      ? `${line.program} ${line.symbol}, allotment ${line.allotment}`
      : `${level === "fund" ? line.symbol : line.code} ${line.name}`;
  const columns: TableColumn<inquiries.FundsLine>[] = [
    [
      assignments ? "Program and fund" : labelOf(level),
      (line) => anchor(fundsLink(line), nameOf(line)),
    ],
    money(FUNDS_NAMES[level], (line) => line.funds),
    ["Used", ({ used, funds }) => bar(used, funds, used > funds ? "over" : "")],
    [
      "Unused",
      ({ funds, used, phase }) =>
        phase === "unexpired" ? groupedAmount(funds - used) : `Not available: ${phase}`,
      "figure",
    ],
    money("Obligated", (line) => line.obligated),
    money("Disbursed", (line) => line.disbursed),
  ];
  return panel(
    lines.length > 0 ? `By ${assignments ? "assignment" : level}` : "Below this",
    table("Funding records", lines, columns, "Nothing has been handed down from here."),
    within,
  );
}

function stagesOf({ own, top, passed }: Funding) {
  const summed = own ? [own] : top;
  const total = (name: "funds" | (typeof STAGES)[number]) => sum(summed.map((line) => line[name]));
  const stages = new Map([
    [FUNDS_NAMES[summed[0]?.level ?? "fund"], total("funds")],
    ...passed.map(({ level, funds }) => [FUNDS_NAMES[level], funds] as const),
    ...STAGES.map((stage) => [labelOf(stage), total(stage)] as const),
  ]);
  return [...stages];
}

export function fundsPage(visitor: Visitor, query: PagedQuery, funding: Funding): Page {
  const { own, above, passed, below, months, projects } = funding;
  const within = passed.length > 0 && hint(`All in ${passed.map(titleOf).join(" › ")}`);
  const listed = projects && [
    projectsTable(projects.items),
    pager("/funds", query, projects.total),
  ];
  return {
    title: own ? titleOf(own) : "Funds",
    actions: (!own || own.phase === "unexpired") && formLinks(visitor, own),
    trail: own && [
      ["/funds", "Funds"],
      ...above.map((line) => [fundsLink(line), titleOf(line)] as const),
    ],
    content: html`
      ${own && own.phase !== "unexpired" && alert("info", NOT_AVAILABLE[own.phase])}
      <div class="halves">
        ${panel("Each stage against the funding", stageChart(stagesOf(funding)))}
        ${panel("Disbursements over time", spendingChart(months))}
      </div>
      ${listed ? panel("Projects", listed, within) : recordsPanel(below, visitor, within)}
    `,
  };
}

export function noFundsPage(visitor: Visitor): Page {
  const words = visitor.onlyRegion
    ? "Headquarters has not assigned any to this region."
    : "No funds have been recorded. Distribute funds takes an appropriation and hands it down to the offices.";
  const begin = html`<p>
    If the agency has funds and grants already, ${anchor("/begin", "begin the books")} with them
    first. That cannot be done once anything has posted.
  </p>`;
  return {
    title: "Funds",
    actions: formLinks(visitor),
    content: panel("No funds yet", [
      html`<p class="empty">${words}</p>`,
      may(visitor, "control") && begin,
    ]),
  };
}
