import { type Queryable, selectPages } from "@fundline/platform";
import { type Cents, counted, dollars, lastDayOf } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import { recordAt } from "../../books/rules/records.ts";
import type { Closing } from "../../books/rules/system-entries.ts";
import { loadRecords, openBooks, type Update, writeBooks } from "../../books/store/books.ts";
import { adopt, readFunding, readProjects, type RecordRow } from "../../books/store/records.ts";
import type { Transaction } from "../../input/transaction.ts";
import { duePayments } from "../../payments/store/due.ts";
import { loadOverpaid } from "../../payments/store/register.ts";
import { hasClosed, MISCELLANEOUS_RECEIPTS } from "../../tables/appropriations.ts";
import { symbolOf, type Tables } from "../../tables/tables.ts";
import { cancelFund, cancelProject, dueToCancel, withdrawPayment } from "../rules/cancellation.ts";
import { dropAnticipation } from "../rules/lapse.ts";

/** The part of September's close that ends funds. Gives a note on each that it cancelled. */
export async function endFunds(writing: Update, tables: Tables): Promise<string[]> {
  const { tx, submission } = writing;
  const step = async <T>(projects: string[], decide: (books: Books, closing: Closing) => T) => {
    const books = await openBooks(writing, tables);
    adopt(books.records, await readFunding(tx));
    const funds = [...dueToCancel(books).map(({ key }) => key), MISCELLANEOUS_RECEIPTS];
    adopt(books.records, await readProjects(tx, funds, projects));
    if (projects.length > 0) await loadOverpaid(tx, books.payments);
    const month = books.openMonth;
    const closing = { submissionId: submission.id, month, effectiveOn: lastDayOf(month) };
    const result = decide(books, closing);
    await writeBooks(writing, books);
    return result;
  };

  const ending = await step([], (books, closing) => {
    if (tables.agency.controls.has("yearly-apportionment"))
      for (const record of books.records.values())
        if (record.depth === 0) dropAnticipation(books, closing, record);
    return new Map(dueToCancel(books).map(({ key }) => [key, { payments: 0, orders: 0n }]));
  });
  if (ending.size === 0) return [];
  const count = (fund: string, payments: number, orders: Cents) => {
    const before = ending.get(fund) ?? { payments: 0, orders: 0n };
    ending.set(fund, { payments: before.payments + payments, orders: before.orders + orders });
  };

  for await (const { due: page } of duePayments(tx)) {
    const due = page.filter(({ place }) => ending.has(place.fund));
    if (due.length === 0) continue;
    const projects = [...new Set(due.map(({ place }) => place.project))];
    await step(projects, (books, closing) => {
      for (const payment of due)
        if (withdrawPayment(books, closing, payment) > 0n) count(payment.place.fund, 1, 0n);
    });
  }
  const sql = "select * from pas.project where fund = any($1) order by fund, program, project";
  for await (const rows of selectPages<RecordRow>(tx, sql, [[...ending.keys()]], 10_000)) {
    await step([...new Set(rows.map(({ project }) => project))], (books, closing) => {
      for (const row of rows)
        count(row.fund, 0, cancelProject(books, closing, recordAt(books.records, row)));
    });
  }
  return step([], (books, closing) =>
    dueToCancel(books).map((fund) => {
      const { payments = 0, orders = 0n } = ending.get(fund.key) ?? {};
      const left = cancelFund(books, closing, fund);
      return [
        `Fund ${symbolOf(tables, fund.key)} is closed: ${dollars(orders)} of unpaid orders cancelled,`,
        left < 0n ? `and it is overdrawn by ${dollars(-left)}.` : `and ${dollars(left)} in all.`,
        ...(payments > 0
          ? [`Withdrawn, and never to be sent: ${counted(payments, "payment")}.`]
          : []),
      ].join(" ");
    }),
  );
}

/** What is owed to Treasury on the projects that these bills and collections may be for. */
export async function loadDebts(
  db: Queryable,
  books: Books,
  transactions: readonly Transaction[],
): Promise<void> {
  const { tables, openMonth } = books;
  const projects = transactions.flatMap(({ tac, program, values }) => {
    const funds = (tac.format === "8" && tables.fundsOf.get(program?.appropriation ?? "")) || [];
    return funds.some((fund) => hasClosed(fund, openMonth)) ? (values.project ?? []) : [];
  });
  if (projects.length > 0)
    await loadRecords(db, books, new Set([MISCELLANEOUS_RECEIPTS]), new Set(projects));
}
