import { keyOf, type TableDefinition, type TableRow } from "@fundline/shared";
import type { TableResult } from "@fundline/update";
import { z } from "zod";
import { may, type Visitor } from "../access/visitor.ts";
import { type App, type Console, page } from "../app.ts";
import { optional, paging } from "../schemas.ts";
import { alert, field, hiddenFields, labelOf } from "../view/forms.ts";
import { type Fragment, html, link } from "../view/html.ts";
import { csrfField, redirectWith, sendPage } from "../view/layout.ts";
import { count, pager, panel, table as grid, type TableColumn } from "../view/tables.ts";
import { byName, mayChange, row, tablesOf } from "./tables.ts";

function editor(
  visitor: Visitor,
  table: TableDefinition,
  cells: TableRow | undefined,
  { adding = false, problems = [] as TableResult["problems"] } = {},
): Fragment {
  const existing = cells !== undefined && !adding;
  const fields = table.columns.map(({ name, about, optional: blank }) =>
    field({
      name,
      value: cells?.[name],
      hint: about.replaceAll("`", ""),
      required: !blank,
      readonly: existing && table.key.includes(name),
      faulty: problems.some(({ column }) => column === name),
    }),
  );
  return panel(
    existing ? `Change ${keyOf(table, cells)}` : "Add a row",
    html`${problems.map(({ column, problem }) => alert("error", `${column ? `${labelOf(column)}: ${problem}` : labelOf(problem)}.`))}
      <form method="post" action="/tables/${table.name}">
        ${csrfField(visitor)}${!existing && hiddenFields({ adding: "yes" })}
        <div class="fields roomy">${fields}</div>
        <div class="actions">
          <button>Save</button
          >${existing && html`<button name="delete" value="yes" data-confirm="Delete this row?" class="outline danger">Delete the row</button>`}<a
            href="/tables/${table.name}"
            >Cancel</a
          >
        </div>
      </form>`,
  );
}

export function tablePages(app: App, site: Console): void {
  const { tablesFor, tableNamed, rowsOf, change } = tablesOf(site);

  app.get("/tables", page("read", {}), async ({ visitor }, reply) => {
    const tables = await Promise.all(
      tablesFor(visitor).map(async ({ system, table }) => ({
        ...table,
        system: system.name,
        size: (await rowsOf(visitor, table)).length,
      })),
    );
    return sendPage(site, reply, {
      title: "Tables",
      actions:
        may(visitor, "see-agency") &&
        html`<a class="button outline" href="/reports/TABLE-REGISTER?view=yes"
          >Who changed what</a
        >`,
      content: grid("Tables", tables, [
        ["Table", ({ name }) => html`<a href="/tables/${name}">${name}</a>`],
        ["Title", ({ title }) => title],
        ["System", ({ system }) => system.toUpperCase()],
        count("Rows", ({ size }) => size),
      ]),
    });
  });

  app.get(
    "/tables/:name",
    page("read", { params: byName, querystring: z.object({ edit: optional, ...paging }) }),
    async ({ visitor, params, query }, reply) => {
      const { table } = tableNamed(visitor, params.name);
      const rows = await rowsOf(visitor, table);
      const path = `/tables/${table.name}`;
      const editable = mayChange(visitor, table);
      const columns = table.columns
        .filter(({ name, optional: blank }) => !blank || rows.some((cells) => cells[name]))
        .map(({ name }): TableColumn<TableRow> => [labelOf(name), (cells) => cells[name]]);
      if (editable)
        columns.push([
          "Action",
          (cells) =>
            html`<a
              href="${link(path, { edit: keyOf(table, cells) })}"
              aria-label="Change ${keyOf(table, cells)}"
              >Change</a
            >`,
        ]);
      return sendPage(site, reply, {
        title: table.title,
        trail: [["/tables", "Tables"]],
        actions:
          editable &&
          html`<a class="button outline" href="${link(path, { edit: "+" })}">Add a row</a>`,
        content: html`${
          editable &&
          query.edit &&
          editor(
            visitor,
            table,
            rows.find((cells) => keyOf(table, cells) === query.edit),
          )
        }
        ${grid(table.title, rows.slice(query.offset, query.offset + query.limit), columns, "The table is empty.")}${pager(path, { ...query, edit: undefined }, rows.length)}`,
      });
    },
  );

  app.post(
    "/tables/:name",
    page("operate", { params: byName, body: row }),
    async ({ visitor, params: { name }, body }, reply) => {
      const { table } = tableNamed(visitor, name);
      const cells = Object.fromEntries(
        table.columns.map((column) => [column.name, body[column.name]?.trim() ?? ""]),
      );
      const { problems, deleted } = await change(
        visitor,
        name,
        body.delete ? "delete-from-table" : "load-table",
        [cells],
      );
      if (problems.length === 0)
        return redirectWith(
          site,
          reply,
          `/tables/${name}`,
          "success",
          deleted ? "The row was deleted." : "The row was saved.",
        );
      return sendPage(site, reply.code(422), {
        title: table.title,
        trail: [["/tables", "Tables"]],
        content: editor(visitor, table, cells, { adding: Boolean(body.adding), problems }),
      });
    },
  );
}
