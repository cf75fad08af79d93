import { type Cents, groupedAmount, type Message } from "@fundline/shared";
import { type Fragment, html, type Html, link, type Query } from "./html.ts";

/** A heading and how to fill the cell. A figure is set to the right. */
export type TableColumn<Row> = readonly [
  heading: Fragment,
  cell: (row: Row) => Fragment,
  kind?: "figure" | "code",
];

export const money = <Row>(
  heading: string,
  amount: (row: Row) => Cents | undefined,
): TableColumn<Row> => [
  heading,
  (row) => {
    const cents = amount(row);
    return cents !== undefined && groupedAmount(cents);
  },
  "figure",
];

export const count = <Row>(
  heading: string,
  number: (row: Row) => number | undefined,
): TableColumn<Row> => [heading, (row) => number(row)?.toLocaleString("en-US"), "figure"];

export function table<Row>(
  name: string,
  rows: readonly Row[],
  columns: readonly TableColumn<Row>[],
  whenEmpty: Fragment = "Nothing here yet.",
): Html {
  if (rows.length === 0) return html`<p class="empty">${whenEmpty}</p>`;
  return html`<div class="scroll" tabindex="0" role="region" aria-label="${name}">
    <table class="grid">
      <thead>
        <tr>
          ${columns.map(([heading, , kind]) => html`<th scope="col" class="${kind}">${heading}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (row) =>
            html`<tr>
              ${columns.map(([, cell, kind]) => html`<td class="${kind}">${cell(row)}</td>`)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
}

export function pager(
  path: string,
  query: Query & { offset: number; limit: number },
  total: number,
): Fragment {
  const { offset, limit } = query;
  if (total <= limit && offset === 0) return undefined;
  const to = (start: number, text: string) =>
    html`<a
      rel="${start > offset ? "next" : "prev"}"
      href="${link(path, { ...query, offset: start || undefined })}"
      >${text}</a
    >`;
  const span = [offset + 1, Math.min(offset + limit, total), total].map((number) =>
    number.toLocaleString("en-US"),
  );
  return html`<nav class="pager" aria-label="Pages">
    ${offset > 0 && to(Math.max(offset - limit, 0), "Previous")}<span
      >${span[0]} to ${span[1]} of ${span[2]}</span
    >${offset + limit < total && to(offset + limit, "Next")}
  </nav>`;
}

const TONES: Readonly<Record<string, string>> = {
  posted: "success",
  done: "success",
  paid: "success",
  active: "success",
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

/** A remedy marks commands with backquotes. */
const withCode = (text: string) =>
  text.split("`").map((part, at) => (at % 2 === 1 ? html`<code>${part}</code>` : part));

export function messageList(messages: readonly Message[], withRemedy = false): Fragment {
  const items = messages.map(
    ({ code, severity, text, remedy }) =>
      html`<li>
        <b class="code ${severity}">${code}</b> ${severity === "warning" && "(warning)"} ${text}
        ${withRemedy && html`<span class="remedy">${withCode(remedy)}</span>`}
      </li>`,
  );
  return (
    items.length > 0 &&
    html`<ul class="messages">
      ${items}
    </ul>`
  );
}

/** Names and values, without those that are blank. */
export function facts(entries: readonly (readonly [name: string, value: Fragment])[]): Html {
  return html`<dl class="facts">
    ${entries.map(
      ([name, value]) =>
        value !== undefined &&
        value !== false &&
        value !== "" &&
        html`<div>
          <dt>${name}</dt>
          <dd>${value}</dd>
        </div>`,
    )}
  </dl>`;
}

export function panel(title: string, content: Fragment, more?: Fragment): Html {
  return html`<section class="panel">
    <div class="panel-title">
      <h2>${title}</h2>
      ${more}
    </div>
    ${content}
  </section>`;
}
