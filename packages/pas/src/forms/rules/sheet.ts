import { csvRows, sum, UserError } from "@fundline/shared";
import { recordAt } from "../../books/rules/records.ts";
import type { FieldName } from "../../cards/fields.ts";
import { BATCH_HEADER } from "../../cards/layouts.ts";
import { takesNoAmount } from "../../input/transaction.ts";
import { symbolOf, type Tables } from "../../tables/tables.ts";
import type { Tac } from "../../tables/tacs.ts";
import type { Answers, Cells, Desk, Step } from "./form.ts";

// A form's steps are entered as a spreadsheet, like any other, so nothing about them is special to the writer.

function tacFor({ rule }: Step, { tacs, standards }: Tables): Tac {
  const standard = tacs.get(standards.tacs.find((model) => model.rule === rule)?.tac ?? "");
  const tac =
    standard?.rule === rule ? standard : [...tacs.values()].find((own) => own.rule === rule);
  if (!tac) throw new UserError(`no row of the tacs table has the rule ${rule}`);
  return tac;
}

export type Row = Cells & { readonly tac: string; readonly modifier: string };

function placeCells({ place, rule }: Step, tac: Tac, tables: Tables): Cells {
  const { program, project, region, area } = place;
  if (rule === "add-address") return { program, project, region, area };
  if (tac.format === "address") return { program, project };
  const parts = Object.entries(place).filter(([part]) => tac.allowed.has(part as FieldName));
  return { ...Object.fromEntries(parts), fund: symbolOf(tables, place.fund) };
}

/** With whatever more the books' own TAC table requires: what the grant has, or else what was answered. */
export function rowOf(step: Step, answers: Answers, { books }: Desk): Row {
  const tac = tacFor(step, books.tables);
  const { facts } = recordAt(books.records, step.place);
  const own: Cells = { ...placeCells(step, tac, books.tables), ...step.cells };
  const known = { ...answers, ...facts } as Cells;
  const more = tac.required.filter((name) => !(name in own) && name !== "amount");
  return {
    tac: tac.code,
    modifier: step.suffix ?? "",
    ...own,
    ...Object.fromEntries(more.map((name) => [name, known[name]])),
  };
}

export function lacking(row: Row, { tacs }: Tables): FieldName[] {
  return (tacs.get(row.tac)?.required ?? []).filter(
    (name) => !row[name] && !(name === "amount" && takesNoAmount(row.modifier)),
  );
}

/**
 * One batch under its control totals, which the writer numbers. The note tells it from an earlier
 * one with the same rows, which would be dropped as a file that has come before.
 */
export async function sheetOf(rows: readonly Row[], { office }: Desk, note: string) {
  const total = (name: "amount" | "amount_2") =>
    sum(rows.map((row) => BigInt(row[name] ?? 0))) || undefined;
  const header = {
    tac: BATCH_HEADER,
    count: rows.length + 1,
    amount: total("amount"),
    amount_2: total("amount_2"),
    note,
  };
  const all = [header, ...rows].map((row) => ({ office: office.region, ...row }));
  const used = all.flatMap((row) =>
    Object.entries(row).flatMap(([name, cell]) => (cell ? name : [])),
  );
  let text = "";
  for await (const piece of csvRows([...new Set(used)], [all])) text += piece;
  return text;
}
