import type { TableDefinition } from "@fundline/shared";
import { may, type Visitor } from "../../access/visitor.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor, buttonLink } from "../../markup/links.ts";
import { count, table } from "../../markup/tables.ts";

type Listed = TableDefinition & { readonly system: string; readonly size: number };

export function tablesPage(visitor: Visitor, tables: readonly Listed[]): Page {
  return {
    title: "Tables",
    actions:
      may(visitor, "see-agency") &&
      buttonLink("/reports/TABLE-REGISTER?view=yes", "Who changed what"),
    content: table("Tables", tables, [
      ["Table", ({ name }) => anchor(`/tables/${name}`, name)],
      ["Title", ({ title }) => title],
      ["System", ({ system }) => system.toUpperCase()],
      count("Rows", ({ size }) => size),
    ]),
  };
}
