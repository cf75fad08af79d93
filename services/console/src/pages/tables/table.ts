import { keyOf, type TableDefinition, type TableRow } from "@fundline/shared";
import type { TableResult } from "@fundline/update";
import type { Visitor } from "../../access/visitor.ts";
import { mayChange } from "../../api/tables.ts";
import { csrfField, field, hiddenFields, labelOf } from "../../markup/forms.ts";
import { html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { buttonLink, link } from "../../markup/links.ts";
import { alert } from "../../markup/messages.ts";
import { panel } from "../../markup/panels.ts";
import { type PagedQuery, pager, table, type TableColumn } from "../../markup/tables.ts";

const TRAIL = [["/tables", "Tables"]] as const;

interface Refused {
  readonly adding: boolean;
  readonly problems: TableResult["problems"];
}

const DELETE = html`
  <button name="delete" value="yes" data-confirm="Delete this row?" class="outline danger">
    Delete the row
  </button>
`;

function editor(
  visitor: Visitor,
  definition: TableDefinition,
  cells: TableRow | undefined,
  { adding, problems }: Refused = { adding: false, problems: [] },
): Html {
  const existing = cells !== undefined && !adding;
  const fields = definition.columns.map(({ name, about, optional: blank }) =>
    field({
      name,
      value: cells?.[name],
      hint: about.replaceAll("`", ""),
      required: !blank,
      readonly: existing && definition.key.includes(name),
      faulty: problems.some(({ column }) => column === name),
    }),
  );
  const alerts = problems.map(({ column, problem }) =>
    alert("error", column ? `${labelOf(column)}: ${problem}.` : `${labelOf(problem)}.`),
  );
  const form = html`
    <form method="post" action="/tables/${definition.name}">
      ${csrfField(visitor)} ${!existing && hiddenFields({ adding: "yes" })}
      <div class="fields roomy">${fields}</div>
      <div class="actions">
        <button>Save</button>
        ${existing && DELETE}
        <a href="/tables/${definition.name}">Cancel</a>
      </div>
    </form>
  `;
  return panel(existing ? `Change ${keyOf(definition, cells)}` : "Add a row", [alerts, form]);
}

export function tablePage(
  visitor: Visitor,
  definition: TableDefinition,
  query: PagedQuery & { edit?: string },
  rows: readonly TableRow[],
): Page {
  const { title } = definition;
  const { edit, offset, limit } = query;
  const path = `/tables/${definition.name}`;
  const editable = mayChange(visitor, definition);
  const changeLink = (key: string) =>
    html`<a href="${link(path, { edit: key })}" aria-label="Change ${key}">Change</a>`;
  const columns = definition.columns
    .filter(({ name, optional: blank }) => !blank || rows.some((cells) => cells[name]))
    .map(({ name }): TableColumn<TableRow> => [labelOf(name), (cells) => cells[name]]);
  if (editable) columns.push(["Action", (cells) => changeLink(keyOf(definition, cells))]);
  const edited = rows.find((cells) => keyOf(definition, cells) === edit);
  return {
    title,
    trail: TRAIL,
    actions: editable && buttonLink(link(path, { edit: "+" }), "Add a row"),
    content: [
      editable && edit && editor(visitor, definition, edited),
      table(title, rows.slice(offset, offset + limit), columns, "The table is empty."),
      pager(path, { offset, limit }, rows.length),
    ],
  };
}

export function refusedRowPage(
  visitor: Visitor,
  definition: TableDefinition,
  cells: TableRow,
  refused: Refused,
): Page {
  return {
    title: definition.title,
    trail: TRAIL,
    content: editor(visitor, definition, cells, refused),
  };
}
