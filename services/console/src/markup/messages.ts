import type { Message } from "@fundline/shared";
import { type Fragment, html, type Html } from "./html.ts";

export type Tone = "success" | "info" | "warning" | "error";

export function alert(tone: Tone, content: Fragment): Html {
  const role = tone === "error" ? "alert" : "status";
  return html`<div class="alert ${tone}" role="${role}">${content}</div>`;
}

const TONES: Readonly<Record<string, string>> = {
  posted: "success",
  done: "success",
  paid: "success",
  active: "success",
  confirmed: "success",
  recycled: "warning",
  held: "warning",
  returned: "warning",
  waiting: "warning",
  "in-error": "warning",
  "non-reportable": "error",
  rejected: "error",
  refused: "error",
  "set-aside": "error",
};

export function tag(state: string): Html {
  return html`<span class="tag ${TONES[state]}">${state.replace("-", " ")}</span>`;
}

/** A change is recorded as `old -> new`. */
export const withArrows = (text: string) => text.replaceAll(" -> ", " → ");

/** A remedy marks commands with backquotes. */
export const withCode = (text: string) =>
  text.split("`").map((part, at) => (at % 2 === 1 ? html`<code>${part}</code>` : part));

export function messageList(messages: readonly Message[], withRemedy = false): Fragment {
  if (messages.length === 0) return false;
  const item = ({ code, severity, text, remedy }: Message) => html`
    <li>
      <b class="code ${severity}">${code}</b> ${severity === "warning" && "(warning)"} ${text}
      ${withRemedy && html`<span class="remedy">${withCode(remedy)}</span>`}
    </li>
  `;
  return html`
    <ul class="messages">
      ${messages.map(item)}
    </ul>
  `;
}
