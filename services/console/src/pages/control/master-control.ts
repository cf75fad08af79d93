import { pipelineStatus, type RunRecord } from "@fundline/platform";
import { counted } from "@fundline/shared";
import { barredSystems, may, type Visitor } from "../../access/visitor.ts";
import { type ComingRun, mayFinish } from "../../api/control.ts";
import { csrfField, hiddenFields, labelOf } from "../../markup/forms.ts";
import { type Fragment, html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor, link } from "../../markup/links.ts";
import { tag } from "../../markup/messages.ts";
import { facts, panel } from "../../markup/panels.ts";
import { table, type TableColumn } from "../../markup/tables.ts";

type Status = Awaited<ReturnType<typeof pipelineStatus>>;

const OVERDUE: TableColumn<ComingRun> = [
  "Overdue",
  ({ overdue }) => overdue > 0 && counted(overdue, "run"),
];

export function runsTable(
  runs: readonly ComingRun[],
  actions?: (run: ComingRun) => Fragment,
): Html {
  return table("Next runs", runs, [
    ["Routine", ({ routine }) => labelOf(routine)],
    ["Next run", ({ at, timeZone }) => (at ? `${at} ${timeZone}` : "Not scheduled"), "code"],
    ["As", ({ final }) => (final ? "A final run" : "A trial")],
    ...(runs.some(({ overdue }) => overdue > 0) ? [OVERDUE] : []),
    ...(actions ? [["Run it now", actions] as const] : []),
  ]);
}

function runButtons(visitor: Visitor, { routine }: ComingRun): Html {
  const confirm = link("/control/confirm", { routine });
  const final = html`
    <a class="button small" href="${confirm}" aria-label="Final ${routine}">Final…</a>
  `;
  return html`
    <form method="post" action="/control/runs" class="actions">
      ${csrfField(visitor)} ${hiddenFields({ routine })}
      <button class="outline small" aria-label="Trial of ${routine}">Trial</button>
      ${mayFinish(visitor, routine) && final}
    </form>
  `;
}

function setAsidePanel(visitor: Visitor, { setAside }: Status): Html {
  const again = (id: number) => html`
    <form method="post" action="/control/retry/${id}">
      ${csrfField(visitor)}
      <button class="outline small">Try again</button>
    </form>
  `;
  const isOpen = ({ system }: Status["setAside"][number]) =>
    !barredSystems(visitor).includes(system ?? "ccrs");
  return panel(
    "Set aside",
    table("Work set aside", setAside, [
      ["What", (row) => row.what],
      [
        "Why",
        (row) =>
          isOpen(row)
            ? row.problem
            : "It may quote a case, so it is shown only to those who see cases.",
      ],
      ["Action", (row) => may(visitor, "operate") && again(row.submission)],
    ]),
  );
}

function workersAt({ workers, waiting }: Status): Html {
  return facts(
    Object.entries(workers).map(([stage, running]) => [
      labelOf(stage),
      `${counted(running, "worker")}, ${waiting[stage as keyof typeof waiting]} waiting`,
    ]),
  );
}

const HISTORY: TableColumn<RunRecord>[] = [
  [
    "Run",
    ({ run, routine }) => anchor(`/control/runs/${run}`, `${run}. ${labelOf(routine)}`),
    "code",
  ],
  ["As", ({ final }) => (final ? "Final" : "Trial")],
  ["Processed", (run) => run.processingDate, "code"],
  ["By", (run) => run.submittedBy, "code"],
  ["State", ({ state }) => tag(state)],
  ["Outcome", ({ results }) => results.flatMap(({ refusal, notes }) => refusal ?? notes).at(-1)],
];

export function masterControlPage(
  visitor: Visitor,
  coming: readonly ComingRun[],
  history: readonly RunRecord[],
  status: Status,
): Page {
  const buttons = (run: ComingRun) => runButtons(visitor, run);
  return {
    title: "Master control",
    content: [
      status.setAside.length > 0 && setAsidePanel(visitor, status),
      workersAt(status),
      panel(
        "Timetable",
        runsTable(coming, may(visitor, "operate") ? buttons : undefined),
        anchor("/tables/routines", "Change times, parts and reports"),
      ),
      panel("History", table("Runs", history, HISTORY, "No routine has run yet.")),
    ],
  };
}
