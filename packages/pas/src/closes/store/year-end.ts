import { type RoutineCommand, type RoutineResult, selectPages } from "@fundline/platform";
import { counted, lastMonthOf, type Month, runsOf } from "@fundline/shared";
import { recordAt } from "../../books/rules/records.ts";
import type { Update } from "../../books/store/books.ts";
import { findClose, recordClose } from "../../books/store/periods.ts";
import { adopt, type RecordRow } from "../../books/store/records.ts";
import {
  adoptWaiting,
  isSameBatch,
  SELECT_WAITING,
  type WaitingRow,
} from "../../recycle/store/recycle.ts";
import type { Tables } from "../../tables/tables.ts";
import { type Awaited, drop, noteAwaited, sortAtYearEnd } from "../rules/drop.ts";
import { closeAccounts, closingOf, purge, yearToClose } from "../rules/year-end.ts";
import { merge } from "./merge.ts";
import { regionalLedgers, withBooks, type YearEnd } from "./year-end-books.ts";

/** PAS 5-8. It works on the balances of 30 September. */
export async function closeYear(
  writing: Update,
  tables: Tables,
  openMonth: Month,
  { omit }: RoutineCommand,
): Promise<RoutineResult> {
  const year = yearToClose(openMonth);
  const september = await findClose(writing.tx, lastMonthOf(year));
  if (!september) throw new Error(`September ${year} is not closed`);
  const closing = closingOf(year, writing.submission.id);
  const yearEnd = { writing, tables, openMonth, year, september, closing };

  const ledgers = await regionalLedgers(writing.tx, "month <= $1", [september.period]);
  const made = await withBooks(yearEnd, (books) => closeAccounts(books, closing, ledgers));
  const notes = [`${counted(made, "closing entry", "closing entries")}.`];

  const { awaited, dropped } = await sortRecycleFile(yearEnd, !omit.includes("drop"));
  if (!omit.includes("purge")) notes.push(await purgeProjects(yearEnd, awaited));
  if (!omit.includes("drop"))
    notes.push(`${counted(dropped, "transaction")} dropped from the recycle file.`);
  if (!omit.includes("merge")) notes.push(...(await merge(yearEnd, awaited)));
  await recordClose(writing, closing.month);
  return { notes: [...notes, `Fiscal ${year} is closed.`] };
}

/** A project stays if it has posted since September closed. */
async function purgeProjects(yearEnd: YearEnd, awaited: Awaited): Promise<string> {
  const { writing, september, closing } = yearEnd;
  const candidates = selectPages<RecordRow>(
    writing.tx,
    `select * from pas.project p where prevalidated = disbursed and not exists (
       select from pas.journal j where seq > $1 and (j.project, j.program, j.fund) = (p.project, p.program, p.fund))
     order by fund, program, project`,
    [september.last_seq],
    20_000,
  );
  let purged = 0;
  for await (const rows of candidates) {
    purged += await withBooks(yearEnd, (books) => {
      adopt(books.records, rows);
      const projects = rows.map((row) => recordAt(books.records, row));
      purge(books, closing, projects, awaited);
    });
  }
  return `${counted(purged, "inactive project")} purged.`;
}

async function sortRecycleFile(yearEnd: YearEnd, dropping: boolean) {
  const { writing, tables, year } = yearEnd;
  const pages = selectPages<WaitingRow>(
    writing.tx,
    `${SELECT_WAITING} where until_turn is null order by r.submission_id, r.ordinal, r.line`,
    [],
    20_000,
  );
  const awaited: Awaited = new Set();
  let count = 0;
  for await (const batches of runsOf(pages, isSameBatch)) {
    await withBooks(yearEnd, (books) => {
      for (const rows of batches) {
        const { kept, dropped } = sortAtYearEnd(adoptWaiting(books, rows), tables, year);
        noteAwaited(awaited, kept);
        if (dropping) drop(books, dropped);
        count += dropped.length;
      }
    });
  }
  return { awaited, dropped: count };
}
