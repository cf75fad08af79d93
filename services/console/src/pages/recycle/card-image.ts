import { inquiries } from "@fundline/pas";
import { columnsOf } from "@fundline/shared";
import { type Fragment, html } from "../../markup/html.ts";

const CARD_WIDTH = 80;

const RULER = Array.from({ length: CARD_WIDTH / 10 }, (_, at) => `····+····${at + 1}`).join("");

/** The card under a ruler of its columns, with those at fault marked. */
export function cardImage(
  { card, fields }: inquiries.WaitingLine,
  faulty: ReadonlySet<string | undefined>,
  messages: inquiries.WaitingLine["messages"],
): Fragment {
  if (card === undefined) return undefined;
  const spans = [
    ...Object.entries(inquiries.CARD_KEY).flatMap(([name, place]) =>
      faulty.has(name) ? { columns: columnsOf(place) } : [],
    ),
    ...fields.filter(({ name }) => faulty.has(name)),
    ...messages.filter(({ field: named }) => !named),
  ].flatMap(({ columns }) => (columns ? [columns.split("-").map(Number)] : []));
  const marked = (at: number) =>
    spans.some(([first = 0, last = first]) => at + 1 >= first && at + 1 <= last);
  const runs: { text: string; mark: boolean }[] = [];
  for (const [at, character] of card.padEnd(CARD_WIDTH).split("").entries()) {
    const run = runs.at(-1);
    if (run?.mark === marked(at)) run.text += character;
    else runs.push({ text: character, mark: marked(at) });
  }
  // Every space inside a <pre> shows, so its content is put together outside the template.
  const lines = [
    html`<span aria-hidden="true">${RULER}</span>`,
    "\n",
    runs.map(({ text, mark }) => (mark ? html`<mark>${text}</mark>` : text)),
  ];
  const name = "The card as entered";
  return html`<pre class="card" tabindex="0" role="group" aria-label="${name}">${lines}</pre>`;
}
