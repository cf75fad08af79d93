import { inquiries } from "@fundline/pas";
import { type Cents, dollars, groupedAmount } from "@fundline/shared";
import type { Visitor } from "../../access/visitor.ts";
import type { Evidence } from "../../api/attachments.ts";
import { type OpenProject, STAGES } from "../../api/projects.ts";
import { spendingChart, stageChart } from "../../markup/charts.ts";
import { labelOf } from "../../markup/forms.ts";
import { type Fragment, html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { buttonLink } from "../../markup/links.ts";
import { tag } from "../../markup/messages.ts";
import { facts, hint, panel } from "../../markup/panels.ts";
import { money, type PagedQuery, pager, table } from "../../markup/tables.ts";
import { eventTable } from "../audit/audit.ts";
import { fileLink } from "../files/files.ts";
import { grantFormLink } from "../forms/links.ts";
import { fundsLink } from "../funds/funds.ts";
import { evidencePanel } from "./evidence.ts";
import { projectLink } from "./projects.ts";

type Entry = OpenProject["entries"]["items"][number];

function particulars({ project }: OpenProject, tables: inquiries.Tables): Html {
  const { fund, allotment, program, region, area, payee, letters } = project;
  const { fain, listing, starts, ends } = project.facts;
  return facts([
    ["State", tag(project.state)],
    ["Program", `${program} ${tables.programs.get(program)?.name}`],
    ["Fund", `${inquiries.symbolOf(tables, fund)}, allotment ${allotment}`],
    ["Office", `${region}-${area} ${tables.areas.get(region + area)?.name ?? ""}`],
    [
      "Payee",
      payee
        ? [payee.name, payee.address, payee.city, payee.state, payee.zip].filter(Boolean).join(", ")
        : "None on file",
    ],
    ["FAIN", fain],
    ["Assistance listing", listing],
    ["Period", [starts && `from ${starts}`, ends && `to ${ends}`].filter(Boolean).join(" ")],
    ["Bank account", payee?.bank_account],
    ["UEI", payee?.uei],
    ["TIN", payee?.tin],
    [
      "Owed back",
      project.receivable > 0n && `${dollars(project.receivable)}, due ${project.facts.dueOn}`,
    ],
    ["Holdback", project.holdback > 0n && dollars(project.holdback)],
    ...letters.map(
      ({ letter, subprogram, authorized, drawn }) =>
        [
          `Letter ${letter} ${subprogram}`,
          `${dollars(drawn)} drawn of ${dollars(authorized)}`,
        ] as const,
    ),
  ]);
}

const pair = (name: Fragment, cents: Cents) => html`
  <div class="pair"><span>${name}</span> ${groupedAmount(cents)}</div>
`;

function journal(visitor: Visitor, tables: inquiries.Tables, entries: readonly Entry[]): Html {
  const account = (number: string) =>
    html`<abbr title="${tables.accounts.get(number)?.title}">${number}</abbr>`;
  function described({ tac, document, schedule }: Entry) {
    const papers = [document && `document ${document}`, schedule && `schedule ${schedule}`];
    const title = tables.tacs.get(tac.slice(0, 3))?.title;
    return html`<b>${tac}</b> ${title}${hint(papers.filter(Boolean).join(", "))}`;
  }
  const posting = ({ debit, credit, amount }: Entry["postings"][number]) =>
    pair(html`${account(debit)} / ${account(credit)}`, amount);
  const source = (row: Entry) => [
    row.batch ? fileLink(visitor, row) : row.file,
    row.batch && hint(`batch ${row.batch}`),
    hint(row.touchedBy.map(({ name, did }) => `${did} by ${name}`).join(", ")),
  ];
  return table("Entries", entries, [
    ["Effective", (row) => [row.effectiveOn, hint(`posted ${row.processedOn}`)], "code"],
    ["Transaction", described],
    money("Amount", (row) => row.amount),
    ["Recorded", (row) => row.entries.map(({ tac, amount }) => pair(tac, amount))],
    ["Debit / credit", (row) => row.postings.map(posting)],
    ["Source", source],
  ]);
}

interface Beside {
  /** Those that the visitor can use on it. */
  readonly forms?: readonly { name: inquiries.GrantFormName; title: string }[];
  readonly evidence: Evidence;
}

export function projectPage(
  visitor: Visitor,
  tables: inquiries.Tables,
  query: PagedQuery,
  opened: OpenProject,
  { forms = [], evidence }: Beside,
): Page {
  const { project, months, entries } = opened;
  const stages = STAGES.map((stage) => [labelOf(stage), project[stage]] as const);
  const pages = pager(projectLink(project), query, entries.total);
  return {
    title: `${project.project} ${project.name}`,
    section: "/funds",
    actions:
      forms.length > 0 &&
      forms.map(({ name, title }) => buttonLink(grantFormLink(project, name), title)),
    trail: [
      ["/funds", "Funds"],
      [fundsLink(project), `${project.program}, area ${project.region}-${project.area}`],
    ],
    content: html`
      ${particulars(opened, tables)}
      <div class="halves">
        ${panel("Stages", stageChart(stages))}
        ${panel("Disbursements over time", spendingChart(months))}
      </div>
      ${evidencePanel(visitor, tables, opened, evidence)}
      ${panel("Entries", [journal(visitor, tables, entries.items), pages])}
      ${panel("Changes to the payee", eventTable("Changes to the payee", opened.payeeChanges, "No payee has been filed."))}
    `,
  };
}
