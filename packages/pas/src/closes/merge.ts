import { insertRows, select, selectPages } from "@fundline/platform";
import { addDays } from "@fundline/shared";
import { enterBySystem } from "../rules/closes/system-entries.ts";
import { isDueToMerge, ledgerTransfer, mergeRecord } from "../rules/closes/year-end.ts";
import { recordAt } from "../rules/records.ts";
import { adopt, readProjects, type RecordRow } from "../store/records.ts";
import { readTables } from "../store/tables.ts";
import { type Fund, toFund } from "../tables/appropriations.ts";
import { regionalLedgers, withBooks, type YearEnd } from "./year-end-books.ts";

/** Moves each fund that is due into its appropriation's M account. */
export async function merge(yearEnd: YearEnd): Promise<string[]> {
  const { writing, tables, year, september } = yearEnd;
  const { tx } = writing;
  const unmerged = await select<{ fund: string; active: boolean }>(
    tx,
    `select fund, fund in (select fund from pas.journal where seq > $1 and batch <> '') as active
     from pas.funding where allotment = '' and facts->>'mergedInto' is null order by fund`,
    [september.last_seq],
  );
  const notes: string[] = [];
  for (const { fund: key, active } of unmerged) {
    const fund = tables.funds.get(key);
    if (!fund || !isDueToMerge(fund, year)) continue;
    if (active)
      notes.push(`Fund ${key} has activity in the new year, so it is left to be merged next year.`);
    else notes.push(`Fund ${key} merged into ${await mergeFund(yearEnd, fund)}.`);
  }
  return notes;
}

/** PAS 5-8f: the M account goes in the table first, if it is not there. */
async function mergedAccount(
  { writing: { tx, submission } }: YearEnd,
  { appropriation, title }: Fund,
): Promise<Fund> {
  const row = { appropriation, year: "M", title };
  const known = (await readTables(tx)).funds.get(toFund(row).key);
  if (!known)
    await insertRows(tx, "pipeline.table_change", [
      {
        submission_id: submission.id,
        table_name: "appropriations",
        key: `${appropriation} M`,
        after: row,
      },
    ]);
  return known ?? toFund(row);
}

async function mergeFund(yearEnd: YearEnd, fund: Fund): Promise<string> {
  const { writing, tables, openMonth, closing } = yearEnd;
  const { tx } = writing;
  const into = await mergedAccount(yearEnd, fund);
  for await (const rows of selectPages<RecordRow>(
    tx,
    "select * from pas.project where fund = $1 order by program, project",
    [fund.key],
    10_000,
  )) {
    await withBooks(yearEnd, async (books) => {
      adopt(books.records, [
        ...rows,
        ...(await readProjects(
          tx,
          [into.key],
          rows.map(({ project }) => project),
        )),
      ]);
      for (const row of rows) mergeRecord(books, closing, recordAt(books.records, row), into);
    });
  }

  // All that October can hold for this fund is the reversal of September's cash adjustments.
  const atClose = await regionalLedgers(tx, "fund = $1 and month <= $2", [fund.key, closing.month]);
  const since = await regionalLedgers(tx, "fund = $1 and month > $2", [fund.key, closing.month]);
  const october = {
    ...closing,
    month: openMonth,
    effectiveOn: addDays(closing.effectiveOn, 1),
  };
  await withBooks(yearEnd, (books) => {
    const own = [...books.records.values()].filter(({ place }) => place.fund === fund.key);
    for (const record of own.toSorted((a, b) => b.depth - a.depth))
      mergeRecord(books, closing, record, into);
    for (const [ledgers, period] of [
      [atClose, closing],
      [since, october],
    ] as const) {
      for (const entry of ledgers.flatMap((ledger) => ledgerTransfer(ledger, tables, into)))
        enterBySystem(books, period, entry);
    }
  });
  return into.key;
}
