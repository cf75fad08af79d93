import { type Fragment, html, type Html } from "./html.ts";

export type Query = Readonly<Record<string, string | number | undefined>>;

/** A path with those of the parameters that have a value. */
export function link(path: string, query: Query = {}): string {
  const given = Object.entries(query).flatMap(([name, value]): [string, string][] =>
    value === undefined || value === "" ? [] : [[name, `${value}`]],
  );
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}

export function anchor(path: string, words: Fragment): Html {
  return html`<a href="${path}">${words}</a>`;
}

export function buttonLink(path: string, words: Fragment): Html {
  return html`<a class="button outline" href="${path}">${words}</a>`;
}
