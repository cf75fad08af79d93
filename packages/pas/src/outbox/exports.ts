import type { Connection, Export, ExportRequest, TextExport } from "@fundline/platform";
import { UserError } from "@fundline/shared";
import { readTables } from "../books/store/tables.ts";
import type { PasExport } from "../reports/definition.ts";
import { requestedView, type View } from "../reports/view.ts";
import { RULEBOOK } from "../subjects.ts";

export async function viewOfMonth(tx: Connection, request?: ExportRequest): Promise<View> {
  if (!request) throw new Error("the export of a month needs today's date");
  const view = await requestedView(tx, RULEBOOK, { ...request, filters: {} });
  if (view.month !== (request.month ?? view.month))
    throw new UserError(`${request.month} has not begun`);
  return view;
}

function offered(own: PasExport): Export {
  const { columns } = own;
  if ("rows" in own)
    return {
      columns,
      async *rows(tx) {
        yield* own.rows(tx, await readTables(tx, RULEBOOK));
      },
    };
  return {
    columns,
    monthly: true,
    async *rows(tx, request) {
      yield* own.ofMonth(await viewOfMonth(tx, request));
    },
    async *gaps(tx, request) {
      if (own.gaps) yield* own.gaps(await viewOfMonth(tx, request));
    },
  };
}

export const EXPORTS: Readonly<Record<string, Export>> = Object.fromEntries(
  RULEBOOK.subjects
    .flatMap(({ exports = {} }) => Object.entries(exports))
    .map(([name, own]) => [name, offered(own)]),
);

export const TEXT_EXPORTS: Readonly<Record<string, TextExport>> = Object.fromEntries(
  RULEBOOK.subjects
    .flatMap(({ textExports = {} }) => Object.entries(textExports))
    .map(([name, own]): [string, TextExport] => [
      name,
      {
        about: own.about,
        async *text(tx) {
          yield* own.text(tx, await readTables(tx, RULEBOOK));
        },
      },
    ]),
);
