import { type CommandResult, inboxFileIsNext, selectPages } from "@fundline/platform";
import { addTallies, emptyTally, type Tally } from "@fundline/shared";
import { loadFor, openBooks, type Update, writeBooks } from "../books/store/books.ts";
import { readTables } from "../books/store/tables.ts";
import { continuesGroup } from "../input/groups.ts";
import { readTransaction } from "../input/transaction.ts";
import { loadBegunBatches } from "../recycle/store/batches.ts";
import { writeRegisterPages } from "../recycle/store/outcomes.ts";
import {
  adoptWaiting,
  OLDEST_FIRST,
  SELECT_WAITING,
  type WaitingRow,
} from "../recycle/store/recycle.ts";
import { registersDue } from "../registers/reports/cycle-registers.ts";
import { readRequests } from "../requests/store/requests.ts";
import { RULEBOOK } from "../subjects.ts";
import type { Tables } from "../tables/tables.ts";
import { retriedItem, retry } from "./rules/cycle.ts";

const ROWS_A_PAGE = 2000;

export async function endCycle(writing: Update): Promise<CommandResult> {
  const tally = await retryRecycleFile(writing);
  const requested = (await readRequests(writing.tx, writing.submission.cycleId)).length > 0;
  const registers = await registersDue(writing.tx, RULEBOOK, writing.submission);
  return { tally, tasks: [...registers, ...(requested ? [{ type: "requests" }] : [])] };
}

/**
 * Tries once, oldest first, each transaction that was waiting when the cycle began, or has since been
 * mended. An inbox cycle stops early for the next inbox file, whose own cycle tries them all again.
 */
export async function retryRecycleFile(writing: Update): Promise<Tally> {
  const { tx, submission } = writing;
  const tables = await readTables(tx, RULEBOOK);
  await openBooks(writing, tables);
  const pages = selectPages<WaitingRow>(
    tx,
    `${SELECT_WAITING} where r.until_turn is null
       and (r.cycle_id is distinct from $1 or (b.state = 'balanced' and r.findings->0->>'code' = '104'))
     order by ${OLDEST_FIRST}`,
    [submission.cycleId],
    ROWS_A_PAGE,
  );

  let tally = emptyTally();
  for await (const rows of keepingGroupsWhole(pages, tables)) {
    const books = await openBooks(writing, tables);
    // The cursor shows each batch as it was before the earlier pages were written.
    const [first] = rows;
    const sameFile = rows.filter((row) => row.submission_id === first?.submission_id);
    await loadBegunBatches(tx, books, first?.submission_id ?? 0, [
      ...new Set(sameFile.map((row) => row.ordinal)),
    ]);
    const items = adoptWaiting(books, rows).map((waiting) => retriedItem(waiting, tables));
    await loadFor(tx, RULEBOOK, books, items);

    const posted = retry(books, items).filter(({ status }) => status === "posted");

    await writeBooks(writing, books);
    tally = addTallies(tally, await writeRegisterPages(writing, posted, tables));
    if (await inboxFileIsNext(writing)) break;
  }
  return tally;
}

/** Holds back a group of disbursements at the end of a page, in case the next page has more of it. */
async function* keepingGroupsWhole(
  pages: AsyncIterable<WaitingRow[]>,
  tables: Tables,
): AsyncIterable<WaitingRow[]> {
  const read = (row: WaitingRow | undefined) =>
    row && readTransaction(row.entered, tables, row.arrived_on);
  let held: WaitingRow[] = [];
  for await (const page of pages) {
    const rows = [...held, ...page];
    let start = rows.length - 1;
    while (continuesGroup(read(rows[start - 1]), read(rows[start]))) start--;
    held = page.length === ROWS_A_PAGE ? rows.splice(start) : [];
    if (rows.length > 0) yield rows;
  }
  if (held.length > 0) yield held;
}
