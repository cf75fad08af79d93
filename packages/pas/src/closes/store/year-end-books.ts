import { type Queryable, select } from "@fundline/platform";
import { type Cents, groupBy, type Month } from "@fundline/shared";
import { emptyBooks } from "../../books/rules/books.ts";
import type { Books } from "../../books/rules/contract.ts";
import type { Closing } from "../../books/rules/system-entries.ts";
import { type Update, writeBooks } from "../../books/store/books.ts";
import type { Close } from "../../books/store/periods.ts";
import { adopt, readFunding } from "../../books/store/records.ts";
import type { Tables } from "../../tables/tables.ts";
import type { RegionalLedger } from "../rules/year-end.ts";

/** What every step of a year's close works with. */
export interface YearEnd {
  readonly writing: Update;
  readonly tables: Tables;
  readonly openMonth: Month;
  readonly year: number;
  /** September's close. What the journal has after it belongs to the new year. */
  readonly september: Close;
  readonly closing: Closing;
}

/** Books with every funding record loaded. */
export async function loadBooks({ writing, tables, openMonth }: YearEnd): Promise<Books> {
  const { processingDate, cycleId } = writing.submission;
  const books = emptyBooks(writing.rulebook, { tables, today: processingDate, openMonth, cycleId });
  adopt(books.records, await readFunding(writing.tx));
  return books;
}

/** Load, decide, write. Gives the number of journal rows. */
export async function withBooks(yearEnd: YearEnd, decide: (books: Books) => void): Promise<number> {
  const books = await loadBooks(yearEnd);
  decide(books);
  await writeBooks(yearEnd.writing, books);
  return books.changes.journal.length;
}

export async function regionalLedgers(
  db: Queryable,
  condition: string,
  values: unknown[],
): Promise<RegionalLedger[]> {
  const rows = await select<{ fund: string; region: string; account: string; net: Cents }>(
    db,
    `select fund, region, account, sum(debit - credit) as net from pas.ledger where ${condition} group by 1, 2, 3 order by 1, 2, 3`,
    values,
  );
  return [...groupBy(rows, ({ fund, region }) => fund + region).values()].map((own) => ({
    fund: own[0].fund,
    region: own[0].region,
    balances: new Map(own.map(({ account, net }) => [account, net])),
  }));
}
