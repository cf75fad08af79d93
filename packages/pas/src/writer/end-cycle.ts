import { type CommandResult, inboxFileIsNext, selectPages } from "@fundline/platform";
import { addTallies, chunkGauge, emptyTally, type Tally } from "@fundline/shared";
import {
  carryOn,
  loadFor,
  openBooks,
  type Update,
  writeBalances,
  writeSubsidiaryFiles,
} from "../books/store/books.ts";
import { writeJournal } from "../books/store/journal.ts";
import { readTables } from "../books/store/tables.ts";
import { continuesGroup } from "../input/groups.ts";
import { readTransaction } from "../input/transaction.ts";
import { loadBegunBatches } from "../recycle/store/batches.ts";
import { writeRegisterPages } from "../recycle/store/outcomes.ts";
import {
  adoptWaiting,
  OLDEST_FIRST,
  SELECT_WAITING,
  WAITING_AT_ONCE,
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
  let books = await openBooks(writing, tables);
  const pages = selectPages<WaitingRow>(
    tx,
    `${SELECT_WAITING} where r.until_turn is null
       and (r.cycle_id is distinct from $1 or (b.state = 'balanced' and r.findings->0->>'code' = '104'))
     order by ${OLDEST_FIRST}`,
    [submission.cycleId],
    WAITING_AT_ONCE,
  );

  let tally = emptyTally();
  for await (const rows of keepingGroupsWhole(pages, tables)) {
    // The cursor shows each batch as it was before the earlier pages were written.
    const [first] = rows;
    const sameFile = rows.filter((row) => row.submission_id === first?.submission_id);
    await loadBegunBatches(tx, books, first?.submission_id ?? 0, [
      ...new Set(sameFile.map((row) => row.ordinal)),
    ]);
    const items = adoptWaiting(books, rows).map((waiting) => retriedItem(waiting, tables));
    await loadFor(tx, RULEBOOK, books, items);

    const posted = retry(books, items).filter(({ status }) => status === "posted");

    await writeJournal(writing, books);
    await writeSubsidiaryFiles(writing, books);
    books = await carryOn(writing, books);
    tally = addTallies(tally, await writeRegisterPages(writing, posted, tables));
    if (await inboxFileIsNext(writing)) break;
  }
  await writeBalances(writing, books);
  return tally;
}

/** Gathers the rows into pages, none of which ends within a group of disbursements. */
async function* keepingGroupsWhole(
  fetched: AsyncIterable<WaitingRow[]>,
  tables: Tables,
): AsyncIterable<WaitingRow[]> {
  const read = (row: WaitingRow | undefined) =>
    row && readTransaction(row.entered, tables, row.arrived_on);
  const gauge = chunkGauge(ROWS_A_PAGE);
  const page: WaitingRow[] = [];
  let isFull = false;
  for await (const rows of fetched) {
    for (const row of rows) {
      if (isFull && !continuesGroup(read(page.at(-1)), read(row))) {
        yield page.splice(0);
        isFull = false;
      }
      page.push(row);
      gauge.add(row.entered);
      isFull ||= gauge.cut();
    }
  }
  if (page.length > 0) yield page;
}
