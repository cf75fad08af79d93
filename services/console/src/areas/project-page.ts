import { dollars, groupedAmount } from "@fundline/shared";
import { z } from "zod";
import { type App, type Console, page } from "../app.ts";
import { paging } from "../schemas.ts";
import { spendingChart, stageChart } from "../view/charts.ts";
import { labelOf } from "../view/forms.ts";
import { html, link } from "../view/html.ts";
import { sendPage } from "../view/layout.ts";
import { facts, money, pager, panel, table, tag } from "../view/tables.ts";
import { fileLink } from "./files.ts";
import { openProject, PROJECT_PATH, projectKey, projectLink, STAGES } from "./projects.ts";

export function projectPage(app: App, site: Console): void {
  const { db } = site.runtime;

  app.get(
    PROJECT_PATH,
    page("read", { params: projectKey, querystring: z.object(paging) }),
    async (request, reply) => {
      const { project, months, entries } = await openProject(
        db,
        request,
        request.params,
        request.query,
      );
      const { fund, allotment, program, region, area, payee, letters } = project;
      const { tables, visitor } = request;
      const particulars = facts([
        ["State", tag(project.state)],
        ["Program", `${program} ${tables.programs.get(program)?.name}`],
        ["Fund", `${fund.replace("/", " ")}, allotment ${allotment}`],
        ["Office", `${region}-${area} ${tables.areas.get(region + area)?.name ?? ""}`],
        [
          "Payee",
          payee
            ? [payee.name, payee.address, payee.city, payee.state, payee.zip]
                .filter(Boolean)
                .join(", ")
            : "None on file",
        ],
        ["Bank account", payee?.bank_account],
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
      const account = (number: string) =>
        html`<abbr title="${tables.accounts.get(number)?.title}">${number}</abbr>`;
      const journal = table("Entries", entries.items, [
        [
          "Effective",
          (row) => html`${row.effectiveOn}<span class="hint">posted ${row.processedOn}</span>`,
          "code",
        ],
        [
          "Transaction",
          (row) =>
            html`<b>${row.tac}</b> ${tables.tacs.get(row.tac.slice(0, 3))?.title}<span class="hint"
                >${[row.document && `document ${row.document}`, row.schedule && `schedule ${row.schedule}`].filter(Boolean).join(", ")}</span
              >`,
        ],
        money("Amount", (row) => row.amount),
        [
          "Recorded",
          (row) =>
            row.entries.map(
              ({ tac, amount: cents }) =>
                html`<div class="pair"><span>${tac}</span> ${groupedAmount(cents)}</div>`,
            ),
        ],
        [
          "Debit / credit",
          (row) =>
            row.postings.map(
              ({ debit, credit, amount: cents }) =>
                html`<div class="pair">
                  <span>${account(debit)} / ${account(credit)}</span> ${groupedAmount(cents)}
                </div>`,
            ),
        ],
        [
          "Source",
          (row) =>
            html`${row.batch ? fileLink(visitor, row) : row.file}<span class="hint"
                >${row.batch && `batch ${row.batch}, `}by ${row.submittedBy}</span
              >`,
        ],
      ]);
      return sendPage(site, reply, {
        title: `${project.project} ${project.name}`,
        section: "/funds",
        trail: [
          ["/funds", "Funds"],
          [
            link("/funds", { fund, allotment, program, region, area }),
            `${program}, area ${region}-${area}`,
          ],
        ],
        content: html`${particulars}
          <div class="halves">
            ${panel("Stages", stageChart(STAGES.map((stage) => [labelOf(stage), project[stage]] as const)))}
            ${panel("Disbursements over time", spendingChart(months))}
          </div>
          ${panel("Entries", html`${journal}${pager(projectLink(project), request.query, entries.total)}`)}`,
      });
    },
  );
}
