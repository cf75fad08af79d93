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
import type { Tables } from "../../tables/tables.ts";
import { type FilledPage, type RegisterPage, toPage } from "../rules/outcomes.ts";
import type { Verdict } from "../rules/verdict.ts";

const LINES_A_PAGE = 5000;

/** Stores what became of each line, and counts it. */
export async function writeRegisterPages(
  writing: Writing,
  verdicts: readonly Verdict[],
  tables: Tables,
): Promise<Tally> {
  let tally = emptyTally();
  for (let start = 0; start < verdicts.length; start += LINES_A_PAGE) {
    const filled = toPage(verdicts.slice(start, start + LINES_A_PAGE), tables);
    await writeRegisterPage(writing, await packPage(filled));
    tally = addTallies(tally, filled.tally);
  }
  return tally;
}

interface PackedPage {
  readonly registers: readonly string[];
  readonly troubled: boolean;
  readonly body: Buffer;
}

export async function packPage({ page, tally, registers }: FilledPage): Promise<PackedPage> {
  const troubled = refusedIn(tally) + tally.warned + page.notices.length > 0;
  return { registers, troubled, body: await pack(page) };
}

export async function writeRegisterPage(
  { tx, submission }: Writing,
  { registers, troubled, body }: PackedPage,
): Promise<void> {
  await tx.query(
    "insert into pas.register_page (submission_id, cycle_id, registers, troubled, body) values ($1, $2, $3, $4, $5)",
    [submission.id, submission.cycleId, registers, troubled, body],
  );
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
