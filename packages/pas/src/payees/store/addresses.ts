import { insertRows, type Queryable, recordActs, select, type Writing } from "@fundline/platform";
import type { Books } from "../../books/rules/contract.ts";
import { addressKey, describeVersions, type NameAndAddress, paysFor } from "../rules/addresses.ts";
import { askAboutPayees, type PayeeNamed } from "./approvals.ts";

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

export async function writeAddresses(writing: Writing, books: Books): Promise<void> {
  const changed = [...books.changes.addresses];
  if (changed.length === 0) return;
  const kept = changed.flatMap(([key, record]) => (books.addresses.has(key) ? [record] : []));
  await replaceAddresses(
    writing,
    changed.map(([, record]) => record),
    kept,
  );
  await askAboutPayees(writing, kept);
}

/** Makes the change that waited for a second person, or drops it. */
export async function settlePayee(
  writing: Writing,
  payee: PayeeNamed,
  approved: boolean,
): Promise<void> {
  const [row] = await select<{ record: NameAndAddress }>(
    writing.tx,
    "select record from pas.address where project = $1 and program = $2 and until_turn is null",
    [payee.project, payee.program],
  );
  if (!row?.record.proposed)
    throw new Error(`no change waits to ${payee.program} ${payee.project}`);
  const { proposed, ...standing } = row.record;
  const record = approved ? proposed.record : standing;
  await replaceAddresses(writing, [payee], record ? [record] : []);
}

const byKey = (records: readonly NameAndAddress[]) =>
  new Map(records.map((record) => [addressKey(record.program, record.project), record]));

async function replaceAddresses(
  writing: Writing,
  ended: readonly PayeeNamed[],
  kept: readonly NameAndAddress[],
): Promise<void> {
  const {
    tx,
    submission: { turn },
  } = writing;
  const earlier = await select<{ record: NameAndAddress }>(
    tx,
    `update pas.address set until_turn = $1 where id = any(array(
       select a.id from unnest($2::text[], $3::text[]) ended (project, program), lateral (
         select id from pas.address
         where project = ended.project and program = ended.program and until_turn is null offset 0) a))
     returning record`,
    [turn, ended.map(({ project }) => project), ended.map(({ program }) => program)],
  );
  await insertRows(
    tx,
    "pas.address",
    kept.map((record) => ({
      program: record.program,
      project: record.project,
      pays_for: paysFor(record),
      record,
      from_turn: turn,
    })),
  );
  const [before, after] = [byKey(earlier.map(({ record }) => record)), byKey(kept)];
  await recordActs(
    writing,
    ended.map(({ program, project }) => {
      const key = addressKey(program, project);
      const details = describeVersions(before.get(key), after.get(key));
      return { action: "payee-changed", subject: `${program} ${project}`, details };
    }),
  );
}
