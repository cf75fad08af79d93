import type { Command, CommandResult, Writing } from "@fundline/platform";
import { isFatal } from "../catalogue/index.ts";
import { loadForRelease } from "../payments/store/due.ts";
import { type Correction, correct } from "../rules/corrections.ts";
import type { Verdict } from "../rules/cycle.ts";
import { openBooks, writeBooks } from "../store/books.ts";
import { loadCorrectionTargets } from "../store/recycle.ts";
import { writeRegisterPages } from "../store/register-pages.ts";
import { readTables } from "../store/tables.ts";
import { HEADQUARTERS } from "../tables/offices.ts";

/** Corrections that come from a person at a keyboard, in no batch. */
export interface CorrectCommand extends Command {
  readonly type: "correct";
  readonly corrections: readonly Correction[];
}

export async function correctRecycleFile(
  writing: Writing,
  { corrections }: CorrectCommand,
): Promise<CommandResult> {
  const { tx, submission } = writing;
  const books = await openBooks(writing, await readTables(tx));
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
      status: findings.some(isFatal) ? "rejected" : "posted",
      findings,
      effects: [],
      amendments,
    };
  });

  await writeBooks(writing, books);
  return { tally: await writeRegisterPages(writing, verdicts, books.tables) };
}
