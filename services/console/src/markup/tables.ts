import { type Cents, groupedAmount } from "@fundline/shared";
import { type Fragment, html, type Html } from "./html.ts";
import { link, type Query } from "./links.ts";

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

function cellOf<Row>(row: Row, [heading, cell, kind]: TableColumn<Row>): Html {
  const label = typeof heading === "string" && heading;
  return html`<td class="${kind}" data-label="${label}">${cell(row)}</td>`;
}

/** On a phone, each row of a table with more columns becomes a block with its headings in it. */
const SIDE_BY_SIDE = 2;

export function table<Row>(
  name: string,
  rows: readonly Row[],
  columns: readonly TableColumn<Row>[],
  whenEmpty: Fragment = "Nothing here yet.",
): Html {
  if (rows.length === 0) return html`<p class="empty">${whenEmpty}</p>`;
  const line = (row: Row) => html`
    <tr>
      ${columns.map((column) => cellOf(row, column))}
    </tr>
  `;
  const headings = columns.map(
    ([heading, , kind]) => html`<th scope="col" class="${kind}">${heading}</th>`,
  );
  const stacking = columns.length > SIDE_BY_SIDE && "stacking";
  return html`
    <div class="scroll ${stacking}" tabindex="0" role="region" aria-label="${name}">
      <table class="grid">
        <thead>
          <tr>
            ${headings}
          </tr>
        </thead>
        <tbody>
          ${rows.map(line)}
        </tbody>
      </table>
    </div>
  `;
}

export type PagedQuery = Query & { offset: number; limit: number };

export function pager(path: string, query: PagedQuery, total: number): Fragment {
  const { offset, limit } = query;
  if (total <= limit && offset === 0) return undefined;
  function to(start: number, words: string) {
    const href = link(path, { ...query, offset: start || undefined });
    return html`<a rel="${start > offset ? "next" : "prev"}" href="${href}">${words}</a>`;
  }
  const [first, last, all] = [offset + 1, Math.min(offset + limit, total), total].map((number) =>
    number.toLocaleString("en-US"),
  );
  return html`
    <nav class="pager" aria-label="Pages">
      ${offset > 0 && to(Math.max(offset - limit, 0), "Previous")}
      <span>${first} to ${last} of ${all}</span>
      ${offset + limit < total && to(offset + limit, "Next")}
    </nav>
  `;
}
