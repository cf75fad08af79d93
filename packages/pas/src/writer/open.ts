import {
  type Command,
  type CommandResult,
  loadTables,
  recordActs,
  recordTableChanges,
  select,
} from "@fundline/platform";
import {
  type Cents,
  counted,
  lastDayOf,
  monthOf,
  type NamedBytes,
  plainAmount,
  readWholeSheet,
  shiftMonth,
} from "@fundline/shared";
import { emptyBooks } from "../books/rules/books.ts";
import { type Update, writeBooks } from "../books/store/books.ts";
import { storeBalances } from "../books/store/closed-balances.ts";
import { readLastSeq } from "../books/store/journal.ts";
import { readClosedOn, readOpenedAfter, recordClose } from "../books/store/periods.ts";
import { readTables } from "../books/store/tables.ts";
import { closingPeriod } from "../closes/rules/year-end.ts";
import { missingRows } from "../opening/rules/missing.ts";
import { bringForward, type OpeningFault } from "../opening/rules/opening.ts";
import { OPENING_SPECS, type OpeningSheets } from "../opening/rules/sheets.ts";
import { loadAddresses } from "../payees/store/addresses.ts";
import { TABLES } from "../subjects.ts";

/** Opening balances, as of the submission's processing date. */
export interface OpenCommand extends Command, OpeningSheets {
  readonly type: "open";
  readonly final: boolean;
  /** Whether to add to the tables the funds, programs and areas that the sheets name. */
  readonly create: boolean;
}

/** `warn` is told of whatever in the sheets was not read. */
export async function openCommand(
  funds: NamedBytes,
  awards: NamedBytes,
  options: Pick<OpenCommand, "final" | "create">,
  warn: (text: string) => void,
): Promise<OpenCommand> {
  const read = async (file: NamedBytes, kind: keyof OpeningSheets) => ({
    name: file.name,
    ...(await readWholeSheet(file, OPENING_SPECS[kind], `the ${kind} sheet`, warn)),
  });
  return {
    type: "open",
    ...options,
    funds: await read(funds, "funds"),
    awards: await read(awards, "awards"),
  };
}

/** Its amounts are plain decimals. */
export interface OpenResult {
  /** The approval that it waits for, with nothing changed meanwhile. */
  readonly awaits?: number;
  readonly refusal?: string;
  readonly opened: boolean;
  readonly faults: readonly OpeningFault[];
  readonly warnings: readonly string[];
  /** By table: how many rows were added or, without `create`, could be. */
  readonly missing: Readonly<Record<string, number>>;
  readonly awards: number;
  readonly funds: readonly Record<"fund" | "title" | "unobligated" | "unpaid" | "cash", string>[];
  readonly trialBalance: readonly Record<"account" | "title" | "debit" | "credit", string>[];
}

const NOTHING_DONE = {
  opened: false,
  faults: [],
  warnings: [],
  missing: {},
  awards: 0,
  funds: [],
  trialBalance: [],
};

/** A trial runs the same code as a final opening, and is rolled back, as is one with any fault. */
export async function openWithBalances(
  writing: Update,
  command: OpenCommand,
): Promise<CommandResult> {
  const { tx } = writing;
  const refusal = await whyNotOpened(writing, command);
  if (refusal) return { result: { ...NOTHING_DONE, refusal } satisfies OpenResult };
  await tx.query("savepoint opening");
  const result = await enterSheets(writing, command);
  if (result.opened) {
    await closeOpeningMonth(writing);
    const subject = `${command.funds.name}, ${command.awards.name}`;
    const details = `${counted(result.awards, "award")} as of ${writing.submission.processingDate}`;
    await recordActs(writing, [{ action: "opened", subject, details }]);
  } else await tx.query("rollback to savepoint opening");
  return { result };
}

async function whyNotOpened({ tx, submission }: Update, { funds, awards }: OpenCommand) {
  const asOf = submission.processingDate;
  if (asOf !== lastDayOf(monthOf(asOf))) return `${asOf} is not the last day of a month`;
  const openedAfter = await readOpenedAfter(tx);
  if (openedAfter) return `the books were already opened, as of ${lastDayOf(openedAfter)}`;
  if ((await readLastSeq(tx)) > 0 || (await readClosedOn(tx)).size > 0)
    return "the books already hold entries or a closed month, and opening balances must come first";
  return funds.rows.length + awards.rows.length === 0 ? "the two sheets have no rows" : undefined;
}

async function enterSheets(writing: Update, command: OpenCommand): Promise<OpenResult> {
  const { tx, submission, rulebook } = writing;
  const today = submission.processingDate;
  const missing = missingRows(
    command,
    await readTables(tx, rulebook),
    await loadTables(tx, TABLES),
    today,
  );
  for (const [table, rows] of command.create ? missing : [])
    await recordTableChanges(
      writing,
      table,
      [...rows].map(([key, after]) => ({ key, after })),
    );

  const [tables, month] = [await readTables(tx, rulebook), monthOf(today)];
  const books = emptyBooks(rulebook, {
    tables,
    today,
    openMonth: shiftMonth(month, 1),
    cycleId: null,
  });
  const filed = await select<{ project: string }>(tx, "select distinct project from pas.address");
  await loadAddresses(
    tx,
    books,
    filed.map(({ project }) => project),
    true,
  );
  const closing = { submissionId: submission.id, month, effectiveOn: today };
  const { funds, ...opened } = bringForward(books, closing, command);

  const nets = new Map<string, Cents>();
  for (const { debit, credit, amount } of books.changes.journal.flatMap((row) => row.postings))
    nets
      .set(debit, (nets.get(debit) ?? 0n) + amount)
      .set(credit, (nets.get(credit) ?? 0n) - amount);
  const isKept = command.final && opened.faults.length === 0;
  if (isKept) await writeBooks(writing, { ...books, openMonth: month });
  return {
    ...opened,
    opened: isKept,
    missing: Object.fromEntries([...missing].map(([{ name }, rows]) => [name, rows.size])),
    funds: funds.map(({ unobligated, unpaid, cash, ...fund }) => ({
      ...fund,
      unobligated: plainAmount(unobligated),
      unpaid: plainAmount(unpaid),
      cash: plainAmount(cash),
    })),
    trialBalance: [...nets]
      .toSorted(([a], [b]) => (a < b ? -1 : 1))
      .map(([account, net]) => ({
        account,
        title: tables.accounts.get(account)?.title ?? "",
        debit: plainAmount(net > 0n ? net : 0n),
        credit: plainAmount(net < 0n ? -net : 0n),
      })),
  };
}

/** An opening at 30 September follows that year's closing entries, so no year-end is owed. */
async function closeOpeningMonth(writing: Update): Promise<void> {
  const { tx, submission } = writing;
  const month = monthOf(submission.processingDate);
  const closing = month.endsWith("-09") ? [closingPeriod(Number(month.slice(0, 4)))] : [];
  for (const period of [month, ...closing]) {
    await recordClose(writing, period);
    await storeBalances(writing);
  }
  await tx.query("delete from pas.books");
  await tx.query("insert into pas.books (open_month, opened_after) values ($1, $2)", [
    shiftMonth(month, 1),
    month,
  ]);
}
