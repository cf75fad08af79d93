import { insertRows, type Queryable, select, type Writing } from "@fundline/platform";
import type { Books } from "../../books/rules/contract.ts";
import { addressKey, type NameAndAddress, paysFor } from "../rules/addresses.ts";

/** Loads whether these projects have a payee and, where `whole`, their addresses too. */
export async function loadAddresses(
  db: Queryable,
  books: Books,
  numbers: readonly string[],
  whole: boolean,
): Promise<void> {
  if (numbers.length === 0) return;
  const rows = await select<{
    program: string;
    project: string;
    pays_for: string | null;
    record: NameAndAddress | null;
  }>(
    db,
    `select a.* from json_array_elements_text($1) wanted, lateral (
       select program, project, pays_for, case when $2 then record end as record
       from pas.address where project = wanted and until_turn is null offset 0) a`,
    [JSON.stringify(numbers), whole],
  );
  for (const { program, project, pays_for, record } of rows) {
    const key = addressKey(program, project);
    if (pays_for !== null) books.payees.set(key, pays_for);
    if (record) books.addresses.set(key, record);
  }
}

export async function writeAddresses(
  { tx, submission: { turn } }: Writing,
  books: Books,
): Promise<void> {
  const changed = [...books.changes.addresses];
  if (changed.length === 0) return;
  await tx.query(
    `update pas.address set until_turn = $1 where id = any(array(
       select a.id from unnest($2::text[], $3::text[]) ended (project, program), lateral (
         select id from pas.address
         where project = ended.project and program = ended.program and until_turn is null offset 0) a))`,
    [turn, changed.map(([, { project }]) => project), changed.map(([, { program }]) => program)],
  );
  await insertRows(
    tx,
    "pas.address",
    changed
      .filter(([key]) => books.addresses.has(key))
      .map(([, record]) => ({
        program: record.program,
        project: record.project,
        pays_for: paysFor(record),
        record,
        from_turn: turn,
      })),
  );
}
