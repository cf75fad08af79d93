/** Markup. Anything else that is put into `html` is text, and is escaped. */
export class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

export type Fragment = Html | string | number | false | null | undefined | readonly Fragment[];

function toMarkup(fragment: Fragment): string {
  if (fragment instanceof Html) return fragment.markup;
  if (Array.isArray(fragment)) return fragment.map(toMarkup).join("");
  if (fragment === false || fragment === null || fragment === undefined) return "";
  return String(fragment).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(strings: TemplateStringsArray, ...fragments: Fragment[]): Html {
  return new Html(
    strings.reduce((markup, next, at) => markup + toMarkup(fragments[at - 1]) + next),
  );
}
