import {
  type Connection,
  pack,
  select,
  selectOne,
  selectPages,
  unpack,
  type Writing,
} from "@fundline/platform";
import { addTallies, emptyTally, refusedIn, type Tally } from "@fundline/shared";
import { type RegisterPage, toPage } from "../reports/register-page.ts";
import type { Verdict } from "../rules/cycle.ts";
import type { Tables } from "../tables/tables.ts";

const LINES_A_PAGE = 5000;

/** Stores what became of each line, and counts it. */
export async function writeRegisterPages(
  { tx, submission }: Writing,
  verdicts: readonly Verdict[],
  tables: Tables,
): Promise<Tally> {
  const pages = [];
  for (let start = 0; start < verdicts.length; start += LINES_A_PAGE) {
    const { page, tally, registers } = toPage(verdicts.slice(start, start + LINES_A_PAGE), tables);
    pages.push({
      tally,
      registers,
      troubled: refusedIn(tally) + tally.warned + page.notices.length > 0,
      body: pack(page),
    });
  }
  for (const { registers, troubled, body } of pages) {
    await tx.query(
      "insert into pas.register_page (submission_id, cycle_id, registers, troubled, body) values ($1, $2, $3, $4, $5)",
      [submission.id, submission.cycleId, registers, troubled, await body],
    );
  }
  return pages.map(({ tally }) => tally).reduce(addTallies, emptyTally());
}

/** The id of the page of a file that holds a line. Its pages are in order, so few need be opened. */
export async function pageHolding(
  tx: Connection,
  submissionId: number,
  line: number,
): Promise<number> {
  let pages = await select<{ id: number }>(
    tx,
    "select id from pas.register_page where submission_id = $1 order by id",
    [submissionId],
  );
  while (pages.length > 1) {
    const middle = pages.length >> 1;
    const { body } = await selectOne<{ body: Buffer }>(
      tx,
      "select body from pas.register_page where id = $1",
      [pages[middle]?.id],
    );
    const [, firstLine = Infinity] = (await unpack<RegisterPage>(body)).lines[0] ?? [];
    pages = firstLine <= line ? pages.slice(middle) : pages.slice(0, middle);
  }
  return pages[0]?.id ?? 0;
}

export async function* readRegisterPages(
  tx: Connection,
  condition: string,
  values: unknown[],
): AsyncIterable<RegisterPage> {
  const sql = `select body from pas.register_page where ${condition} order by id`;
  for await (const rows of selectPages<{ body: Buffer }>(tx, sql, values, 4)) {
    yield* await Promise.all(rows.map(({ body }) => unpack<RegisterPage>(body)));
  }
}
