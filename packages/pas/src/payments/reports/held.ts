import { type Connection, type Queryable, select, selectOne } from "@fundline/platform";
import { column, details, type Section } from "@fundline/shared";
import { figuresOf } from "../rules/payment.ts";
import { type HeldPayment, heldPayments } from "../store/due.ts";
import { toPayments } from "../store/register.ts";

/** The payments that the last daily routine held, of one batch or of every batch that begins so. */
export async function listHeld(db: Queryable, batch = "") {
  const rows = await select<HeldPayment>(
    db,
    `select * from ${heldPayments()} h where starts_with(batch, $1) order by batch, line`,
    [batch],
  );
  const amounts = (await toPayments(db, rows)).map((payment) => figuresOf(payment).gross);
  return rows.map(
    ({ id, batch: number, line, file, program, project, document, until, for_person }, at) => ({
      payment: `${id}`,
      batch: number,
      line,
      file,
      program,
      project,
      document,
      amount: amounts[at] ?? 0n,
      until,
      forPerson: for_person,
    }),
  );
}

export async function countHeld(db: Queryable, batch = ""): Promise<number> {
  const sql = `select count(*)::integer as count from ${heldPayments()} h where starts_with(batch, $1)`;
  return (await selectOne<{ count: number }>(db, sql, [batch])).count;
}

const COLUMNS = [
  column.code("batch", "Batch", 5),
  column.count("line", "Line", 9),
  column.code("program", "Pgm", 3),
  column.code("project", "Project", 15),
  column.code("document", "Document", 20),
  column.amount("amount", "Amount", 20),
  column.beneath(column.text("until", "Waits until")),
];

export async function heldSection(tx: Connection, batch?: string): Promise<Section[]> {
  const rows = (await listHeld(tx, batch)).map(({ forPerson: _forPerson, ...cells }) => cells);
  return rows.length > 0
    ? [{ title: "Payments that have posted, and wait", columns: COLUMNS, rows: [details(rows)] }]
    : [];
}
