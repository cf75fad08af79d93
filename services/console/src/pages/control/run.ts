import type { RunRecord } from "@fundline/platform";
import type { Output } from "../../api/outputs.ts";
import { type Fragment, html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { alert, tag, withCode } from "../../markup/messages.ts";
import { bullets, facts, panel } from "../../markup/panels.ts";
import { outputsTable, type Titled } from "../reports/filed.ts";

const SHOWN_AT_ONCE = 5;

/** A payment run may have many, which would push its files out of sight. */
function warningsOf(warnings: readonly string[]): Fragment {
  if (warnings.length === 0) return false;
  const lines = warnings.map((text) => withCode(text.charAt(0).toUpperCase() + text.slice(1)));
  const rest = lines.slice(SHOWN_AT_ONCE);
  const folded = html`<details>
    <summary>The other ${rest.length.toLocaleString("en-US")}</summary>
    ${bullets(rest)}
  </details>`;
  return alert("warning", [
    html`<p><b>Warnings</b></p>`,
    bullets(lines.slice(0, SHOWN_AT_ONCE)),
    rest.length > 0 && folded,
  ]);
}

export function runPage(record: RunRecord, outputs: readonly Output[], reports: Titled): Page {
  const { run, routine, final, state, processingDate, submittedBy, results, outputsDue } = record;
  const notes = results.flatMap((result) => result.notes);
  const running = state === "running" || outputsDue;
  const files =
    running && outputs.length === 0
      ? html`<p class="empty">They are still to come.</p>`
      : outputsTable(outputs, reports);
  const parts = [
    facts([
      ["State", tag(state === "done" && outputsDue ? "reporting" : state)],
      ["Processed", processingDate],
      ["By", submittedBy],
    ]),
    results.map(({ refusal }) => refusal && alert("error", `It was refused: ${refusal}`)),
    notes.length > 0 && panel(final ? "What it did" : "What a final run would do", bullets(notes)),
    warningsOf(results.flatMap(({ warnings = [] }) => warnings)),
    panel("Its files", files),
  ];
  return {
    title: `Run ${run}: ${routine}, ${final ? "final" : "trial"}`,
    trail: [["/control", "Master control"]],
    content: html`<div id="live" data-running="${String(running)}">${parts}</div>`,
  };
}
