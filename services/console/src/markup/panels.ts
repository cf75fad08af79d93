import { type Fragment, html, type Html } from "./html.ts";

export function panel(title: string, content: Fragment, more?: Fragment): Html {
  return html`
    <section class="panel">
      <div class="panel-title">
        <h2>${title}</h2>
        ${more}
      </div>
      ${content}
    </section>
  `;
}

type Fact = readonly [name: string, value: Fragment];

const fact = ([name, value]: Fact) => html`
  <div>
    <dt>${name}</dt>
    <dd>${value}</dd>
  </div>
`;

/** Names and values, without those that are blank. */
export function facts(entries: readonly Fact[]): Html {
  const given = entries.filter(
    ([, value]) => value !== undefined && value !== false && value !== "",
  );
  return html`<dl class="facts">${given.map(fact)}</dl>`;
}

export function bullets(lines: readonly Fragment[]): Html {
  return html`
    <ul>
      ${lines.map((line) => html`<li>${line}</li>`)}
    </ul>
  `;
}

/** Users' names, none of which is broken at a hyphen. */
export const people = (names: string): Fragment =>
  (names ? names.split("; ") : []).map((name, at) => [
    at > 0 && ", ",
    html`<span class="word">${name}</span>`,
  ]);

export function hint(words: Fragment): Html {
  return html`<span class="hint">${words}</span>`;
}
