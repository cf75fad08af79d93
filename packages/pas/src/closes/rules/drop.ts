import { fiscalYearOf, type NonEmpty } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import { recordKey } from "../../books/rules/records.ts";
import { continuesGroup } from "../../input/groups.ts";
import { readTransaction, type Transaction } from "../../input/transaction.ts";
import { remove } from "../../recycle/rules/corrections.ts";
import { type Waiting, waitsForPerson } from "../../recycle/rules/recycle-file.ts";
import { LOCCS } from "../../tables/offices.ts";
import type { Tables } from "../../tables/tables.ts";

// PAS 5-3d(2): year-end drops the erroneous transactions. Those that are not in error stay.

interface Line extends Waiting {
  readonly transaction: Transaction | undefined;
}

/** The keys of the funds and projects that transactions which outlast the year name. */
export type Awaited = Set<string>;

/** Parts one batch's waiting lines, given in order. A group stays or goes whole. */
export function sortAtYearEnd(
  batch: readonly Waiting[],
  tables: Tables,
  fiscalYear: number,
): { kept: Line[]; dropped: Line[] } {
  const [kept, dropped]: [Line[], Line[]] = [[], []];
  const early = new Set<string>();
  for (const run of runsIn(batch, tables)) {
    const { program = "", project = "" } = run[0].transaction?.values ?? {};
    const codes = run.flatMap(({ findings }) =>
      findings.filter(tables.isFatal).map(({ code }) => code),
    );
    // A line cannot be judged before the funding or the contract that comes ahead of it has posted.
    const builds = early.has(`${program}|`) || early.has(`${program}|${project}`);
    const isEarly =
      codes.includes("098") && (builds || codes.every((code) => code === "098" || code === "281"));
    if (isEarly) early.add(`${program}|${project}`);
    const stays = isEarly || run.some((line) => outlasts(line, fiscalYear));
    (stays ? kept : dropped).push(...run);
  }
  return { kept, dropped };
}

function outlasts(line: Line, fiscalYear: number): boolean {
  const date = line.transaction?.values.date;
  const isVoucher = line.batch.senderOffice === LOCCS;
  return (
    isVoucher || waitsForPerson(line) || (date !== undefined && fiscalYearOf(date) > fiscalYear)
  );
}

function runsIn(batch: readonly Waiting[], tables: Tables): NonEmpty<Line>[] {
  const runs: NonEmpty<Line>[] = [];
  for (const waiting of batch) {
    const transaction = readTransaction(waiting.entered, tables, waiting.batch.arrivedOn);
    const run = runs.at(-1);
    if (run && continuesGroup(run.at(-1)?.transaction, transaction))
      run.push({ ...waiting, transaction });
    else runs.push([{ ...waiting, transaction }]);
  }
  return runs;
}

/** Adds what one batch's kept lines name, which is then neither purged nor merged from under them. */
export function noteAwaited(awaited: Awaited, kept: readonly Line[]): void {
  for (const { transaction: t } of kept) {
    if (!t?.fund) continue;
    const { program = "", project = "" } = t.values;
    const place = { fund: t.fund.key, allotment: "", program, region: "", area: "", project };
    awaited.add(place.fund).add(recordKey(place));
  }
}

export function drop(books: Books, lines: readonly Line[]): void {
  for (const { transaction: _read, ...waiting } of lines) remove(books, waiting);
}
