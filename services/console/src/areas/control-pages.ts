import { pas } from "@fundline/pas";
import { isClose, pipelineStatus, type Routine, ROUTINES, runHistory } from "@fundline/platform";
import { counted, fiscalYearOf, isMonth, monthOf, shiftMonth } from "@fundline/shared";
import { z } from "zod";
import { may } from "../access/visitor.ts";
import { type App, type Console, page } from "../app.ts";
import { byId, optional, optionalMonth } from "../schemas.ts";
import { alert, hiddenFields, labelOf } from "../view/forms.ts";
import { html, link } from "../view/html.ts";
import { csrfField, redirectWith, sendPage } from "../view/layout.ts";
import { facts, panel, table, tag } from "../view/tables.ts";
import { listOutputs, outputsTable } from "./outputs.ts";
import {
  type ComingRun,
  comingRuns,
  findRun,
  mayFinish,
  retry,
  runsTable,
  startRun,
} from "./control.ts";

/** What a person is told before a final run. */
function consequences(routine: Routine, month: string): string[] {
  return {
    "twice-daily": ["Try each waiting transaction once, and post those that now pass."],
    daily: [
      "Send every accepted voucher to PAS, after which it cannot be corrected.",
      "Try each waiting transaction once.",
      "Put every system-paid disbursement on a schedule, and write the payment file for Treasury.",
    ],
    weekly: [
      "Apply the case transactions that are waiting to the master files.",
      "Make the weekly reports.",
    ],
    "month-end": [
      `Close ${month} for good. Nothing can post in it afterwards, and it cannot be reopened.`,
      "Adjust cash for the payments and deposits that Treasury has not confirmed (496, 498).",
      `Open ${shiftMonth(month, 1)}, and make the monthly reports.`,
    ],
    "year-end": [
      `Close fiscal ${fiscalYearOf(month) - 1} for good, with its closing entries.`,
      "Purge the inactive projects.",
      "Drop everything on the recycle file that is not dated in the new year.",
      "Merge funds that have been expired two years into their M accounts.",
    ],
  }[routine];
}

export function controlPages(app: App, site: Console): void {
  const { runtime } = site;
  const { db } = runtime;

  app.get("/control", page("see-agency", {}), async ({ visitor }, reply) => {
    const [coming, history, { setAside, workers, waiting }] = await Promise.all([
      comingRuns(site),
      runHistory(db, 30),
      pipelineStatus(db),
    ]);
    const operating = may(visitor, "operate");
    const buttons = ({ routine }: ComingRun) =>
      html`<form method="post" action="/control/runs" class="actions">
        ${csrfField(visitor)}${hiddenFields({ routine })}<button
          class="outline small"
          aria-label="Trial of ${routine}"
        >
          Trial
        </button>
        ${mayFinish(visitor, routine) && html`<a class="button small" href="${link("/control/confirm", { routine })}" aria-label="Final ${routine}">Final…</a>`}
      </form>`;
    const again = (id: number) =>
      operating &&
      html`<form method="post" action="/control/retry/${id}">
        ${csrfField(visitor)}<button class="outline small">Try again</button>
      </form>`;
    return sendPage(site, reply, {
      title: "Master control",
      content: html`${
        setAside.length > 0 &&
        panel(
          "Set aside",
          table("Work set aside", setAside, [
            ["What", (row) => row.what],
            ["Why", (row) => row.problem],
            ["Action", (row) => again(row.submission)],
          ]),
        )
      }
      ${facts(Object.entries(workers).map(([stage, running]) => [labelOf(stage), `${counted(running, "worker")}, ${waiting[stage as keyof typeof waiting]} waiting`] as const))}
      ${panel("Schedules", runsTable(coming, operating ? buttons : undefined), html`<a href="/tables/routines">Change times, parts and reports</a>`)}
      ${panel(
        "History",
        table(
          "Runs",
          history,
          [
            [
              "Run",
              ({ run, routine }) =>
                html`<a href="/control/runs/${run}">${run}. ${labelOf(routine)}</a>`,
              "code",
            ],
            ["As", ({ final }) => (final ? "Final" : "Trial")],
            ["Processed", (run) => run.processingDate, "code"],
            ["By", (run) => run.submittedBy],
            ["State", ({ state }) => tag(state)],
            [
              "Outcome",
              ({ results }) => results.flatMap(({ refusal, notes }) => refusal ?? notes).at(-1),
            ],
          ],
          "No routine has run yet.",
        ),
      )}`,
    });
  });

  app.get(
    "/control/confirm",
    page("operate", { querystring: z.object({ routine: z.enum(ROUTINES) }) }),
    async ({ visitor, query: { routine } }, reply) => {
      const open = `${(await pas.status(db)).openMonth}`;
      const begun = isMonth(open);
      if (!begun && isClose(routine))
        return redirectWith(
          site,
          reply,
          "/control",
          "info",
          "Nothing has posted yet, so there is nothing to close.",
        );
      const month = begun ? open : monthOf(site.today());
      // The month goes with the form, so that sending it twice cannot close two.
      const meantFor = routine === "month-end" ? month : undefined;
      return sendPage(site, reply, {
        title: `Make the final ${routine} run?`,
        trail: [["/control", "Master control"]],
        content: html`${alert(
            "warning",
            html`<p><b>This cannot be undone. It will:</b></p>
              <ul>
                ${consequences(routine, month).map((line) => html`<li>${line}</li>`)}
              </ul>`,
          )}
          <p>
            Parts that the routines table omits are left out. A trial makes the same reports and
            changes nothing.
          </p>
          <form method="post" action="/control/runs" class="actions">
            ${csrfField(visitor)}${hiddenFields({ routine, final: "yes", month: meantFor })}
            <button class="danger">${meantFor ? `Close ${meantFor}` : `Run ${routine}`}</button
            ><a href="/control">Not now</a>
          </form>`,
      });
    },
  );

  app.post(
    "/control/runs",
    page("operate", {
      body: z.object({ routine: z.enum(ROUTINES), final: optional, month: optionalMonth }),
    }),
    async ({ visitor, body }, reply) =>
      reply.redirect(
        `/control/runs/${(await startRun(site, visitor, body.routine, body.final === "yes", body.month)).run}`,
        303,
      ),
  );

  app.post(
    "/control/retry/:id",
    page("operate", { params: byId }),
    async ({ visitor, params }, reply) => {
      await retry(site, visitor, params.id);
      return redirectWith(site, reply, "/control", "info", "It is being tried again.");
    },
  );

  app.get(
    "/control/runs/:id",
    page("see-agency", { params: byId }),
    async ({ visitor, params }, reply) => {
      const { run, routine, final, state, processingDate, submittedBy, results, outputsDue } =
        await findRun(db, params.id);
      const outputs = await listOutputs(db, visitor, { offset: 0, limit: 500 }, run);
      const notes = results.flatMap((result) => result.notes);
      return sendPage(site, reply, {
        title: `Run ${run}: ${routine}, ${final ? "final" : "trial"}`,
        trail: [["/control", "Master control"]],
        content: html`<div id="live" data-running="${String(state === "running" || outputsDue)}">
          ${facts([
            ["State", tag(state === "done" && outputsDue ? "reporting" : state)],
            ["Processed", processingDate],
            ["By", submittedBy],
          ])}
          ${results.map(({ refusal, warnings = [] }) => html`${refusal && alert("error", `It was refused: ${refusal}`)}${warnings.map((warning) => alert("warning", labelOf(warning)))}`)}
          ${
            notes.length > 0 &&
            panel(
              final ? "What it did" : "What a final run would do",
              html`<ul>
                ${notes.map((note) => html`<li>${note}</li>`)}
              </ul>`,
            )
          }
          ${panel("Its files", outputsTable(outputs.items))}
        </div>`,
      });
    },
  );
}
