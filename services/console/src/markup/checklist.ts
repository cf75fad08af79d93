import { type Fragment, html, type Html } from "./html.ts";

export interface Item {
  readonly title: string;
  readonly state: "done" | "to do" | "later" | "look over" | "failed";
  readonly content: Fragment;
}

const TONES = { done: "success", "to do": "", later: "", "look over": "warning", failed: "error" };

const item = ({ title, state, content }: Item) => html`
  <li class="panel">
    <div class="panel-title">
      <h2>${title}</h2>
      <span class="tag ${TONES[state]}">${state}</span>
    </div>
    ${content}
  </li>
`;

/** The steps of a task, in order. */
export function checklist(items: readonly Item[]): Html {
  return html`
    <ol class="checklist">
      ${items.map(item)}
    </ol>
  `;
}
