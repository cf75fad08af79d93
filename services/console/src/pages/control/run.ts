import type { RunRecord } from "@fundline/platform";
import type { Output } from "../../api/outputs.ts";
import { labelOf } from "../../markup/forms.ts";
import { html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { alert, tag } from "../../markup/messages.ts";
import { bullets, facts, panel } from "../../markup/panels.ts";
import { outputsTable } from "../reports/filed.ts";

export function runPage(record: RunRecord, outputs: readonly Output[]): Page {
  const { run, routine, final, state, processingDate, submittedBy, results, outputsDue } = record;
  const notes = results.flatMap((result) => result.notes);
  const parts = [
    facts([
      ["State", tag(state === "done" && outputsDue ? "reporting" : state)],
      ["Processed", processingDate],
      ["By", submittedBy],
    ]),
    results.map(({ refusal, warnings = [] }) => [
      refusal && alert("error", `It was refused: ${refusal}`),
      warnings.map((warning) => alert("warning", labelOf(warning))),
    ]),
    notes.length > 0 && panel(final ? "What it did" : "What a final run would do", bullets(notes)),
    panel("Its files", outputsTable(outputs)),
  ];
  const running = state === "running" || outputsDue;
  return {
    title: `Run ${run}: ${routine}, ${final ? "final" : "trial"}`,
    trail: [["/control", "Master control"]],
    content: html`<div id="live" data-running="${String(running)}">${parts}</div>`,
  };
}
