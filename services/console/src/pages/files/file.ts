import { describeUnended } from "@fundline/intake";
import { counted, type Outcome } from "@fundline/shared";
import type { FileLines, LinesQuery } from "../../api/file-lines.ts";
import type { ReceivedFile } from "../../api/files.ts";
import { labelOf } from "../../markup/forms.ts";
import { html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor, link } from "../../markup/links.ts";
import { alert, messageList, tag } from "../../markup/messages.ts";
import { facts, hint, panel } from "../../markup/panels.ts";
import { count, table, type TableColumn } from "../../markup/tables.ts";

const STATUSES = ["posted", "recycled", "rejected", "dropped"] as const;

export const isRunning = ({ state }: ReceivedFile) =>
  ["reading", "editing", "posting"].includes(state);

const subjectCell = ({ subject, entries }: Outcome) => [
  subject,
  entries.length > 1 && hint(`recorded ${entries.map(({ tac }) => tac).join(", ")}`),
];

function messagesCell({ messages, status, batch, line }: Outcome, waiting: ReadonlySet<number>) {
  if (status !== "recycled") return messageList(messages, true);
  return waiting.has(line)
    ? [messageList(messages, true), anchor(link("/recycle", { batch, line }), "Correct it")]
    : [messageList(messages), hint("It has since posted, or been deleted.")];
}

/** With those that are still on the recycle file. */
type ShownLines = FileLines & { readonly waiting: ReadonlySet<number> };

const columnsOf = ({ waiting }: ShownLines): TableColumn<Outcome>[] => [
  count("Line", (row) => row.line),
  ["Batch", (row) => row.batch ?? row.voucherId, "code"],
  ["Outcome", ({ status }) => tag(status)],
  ["Transaction", subjectCell],
  ["Messages", (row) => messagesCell(row, waiting)],
];

function linesPager(
  path: string,
  query: LinesQuery,
  { total, items, only, next }: FileLines,
): Html {
  const to = (line: number, words: string) =>
    anchor(link(path, { ...query, show: only ?? "all", line }), words);
  return html`
    <nav class="pager" aria-label="Pages">
      ${query.line > 0 && to(0, "First")}
      ${query.line > 0 && !only && to(Math.max(query.line - query.limit, 0), "Previous")}
      <span>${items.length} of ${counted(total, "line")}</span>
      ${next && to(next, "Next")}
    </nav>
  `;
}

function linesPanel(file: ReceivedFile, query: LinesQuery, lines: ShownLines): Html {
  const { total, items, only } = lines;
  const path = `/files/${file.id}`;
  const none = isRunning(file)
    ? "Outcomes appear here as lines are posted."
    : "There are no lines to show.";
  return panel(
    only ? "Lines with messages" : "Every line",
    [
      table("Lines", items, columnsOf(lines), none),
      items.length < total && linesPager(path, query, lines),
    ],
    only
      ? anchor(link(path, { show: "all" }), "Show every line")
      : anchor(link(path, { show: "troubled" }), "Show only those with messages"),
  );
}

function progress({ state, lines, linesDone }: ReceivedFile): Html {
  const extent = linesDone > 0 && html`max="${lines}" value="${linesDone}"`;
  const done = lines > 0 && `${linesDone.toLocaleString("en-US")} of ${counted(lines, "line")}`;
  return html`
    <p role="status">
      ${tag(state)} ${done}
      <progress aria-label="Posted so far" ${extent}></progress>
    </p>
  `;
}

export function filePage(
  file: ReceivedFile,
  query: LinesQuery,
  lines: ShownLines,
  withheld: string | undefined,
): Page {
  const { name, state, problem } = file;
  const fate = state === "rejected" ? "not taken in" : "set aside";
  const parts = [
    problem && alert("error", `It was ${fate}: ${problem}`),
    state === "waiting" &&
      alert("info", "It waits for the weekly run, which will decide its lines."),
    file.unendedLine !== null &&
      alert("warning", `In this file, ${describeUnended(file.unendedLine)}.`),
    file.unread.map((unread) => alert("warning", `In this file, ${unread}.`)),
    lines.notices.map((notice) => alert("warning", notice)),
    isRunning(file) && progress(file),
    facts([
      ["State", tag(state)],
      ["System", file.system?.toUpperCase()],
      ["Processed", file.processingDate],
      ["Sent by", file.submittedBy],
      ...STATUSES.map(
        (status) => [labelOf(status), file.tally[status].toLocaleString("en-US")] as const,
      ),
      [
        "Original",
        !isRunning(file) && !withheld && anchor(`/files/${file.id}/original`, "Download it"),
      ],
    ]),
    withheld && html`<p class="hint">${withheld}</p>`,
    linesPanel(file, query, lines),
  ];
  return {
    title: name,
    trail: [["/files", "Files"]],
    content: html`<div id="live" data-running="${String(isRunning(file))}">${parts}</div>`,
  };
}
