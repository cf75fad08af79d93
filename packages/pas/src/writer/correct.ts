import type { Command, CommandResult } from "@fundline/platform";
import { openBooks, type Update, writeBooks } from "../books/store/books.ts";
import { readTables } from "../books/store/tables.ts";
import { loadForRelease } from "../payments/store/due.ts";
import type { Correction } from "../recycle/rules/amendment.ts";
import { correct } from "../recycle/rules/corrections.ts";
import type { Verdict } from "../recycle/rules/verdict.ts";
import { writeRegisterPages } from "../recycle/store/outcomes.ts";
import { loadCorrectionTargets } from "../recycle/store/recycle.ts";
import { RULEBOOK } from "../subjects.ts";
import { HEADQUARTERS } from "../tables/offices.ts";

/** Corrections that come from a person at a keyboard, in no batch. */
export interface CorrectCommand extends Command {
  readonly type: "correct";
  readonly corrections: readonly Correction[];
}

export async function correctRecycleFile(
  writing: Update,
  { corrections }: CorrectCommand,
): Promise<CommandResult> {
  const { tx, submission } = writing;
  const books = await openBooks(writing, await readTables(tx, RULEBOOK));
  await loadCorrectionTargets(tx, books, corrections);
  const released = corrections.filter(({ reason }) => reason !== undefined);
  if (released.length > 0)
    await loadForRelease(
      tx,
      books,
      released.map(({ batch }) => batch),
    );

  const office = submission.office ?? HEADQUARTERS;
  const verdicts = corrections.map((correction): Verdict => {
    const { batch: number, line, changes, reason } = correction;
    const { findings, amendments } = correct(books, correction, office);
    const entered = {
      ...(reason === undefined ? { tac: changes ? "801" : "802" } : { release: reason }),
      target_batch: number,
      target_line: String(line),
      ...(changes && { changes: changes.map((change) => change.join("=")).join(" ") }),
    };
    const batch = {
      submissionId: submission.id,
      ordinal: 0,
      number,
      file: `entered by ${submission.submittedBy}`,
      arrivedOn: books.today,
      header: undefined,
      computed: { count: 0, amount: 0n, amount2: 0n },
    };
    return {
      item: { line, entered, transaction: undefined, edits: [] },
      batch,
      status: findings.some(books.tables.isFatal) ? "rejected" : "posted",
      findings,
      effects: [],
      amendments,
    };
  });

  await writeBooks(writing, books);
  return { tally: await writeRegisterPages(writing, verdicts, books.tables) };
}
