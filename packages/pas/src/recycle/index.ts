import type { CodesOf, RulesOf, Subject } from "../subject.ts";
import { RECYCLE_MESSAGES } from "./messages.ts";
import { recycleExport } from "./reports/export.ts";
import { correctionIn } from "./rules/corrections.ts";
import { duplicateTransaction } from "./rules/duplicates.ts";
import { lacksApproval } from "./rules/second-person.ts";
import { askAboutLines, loadApprovedLines } from "./store/approvals.ts";
import { statusOfRecycleFile, writeBatches } from "./store/batches.ts";
import { loadCorrectionTargets, loadOpening, writeRecycle } from "./store/recycle.ts";
import { recordCorrections } from "./store/trail.ts";
import { verifyBatches } from "./store/verify.ts";
import { CORRECTION_TACS } from "./tacs.ts";

/** Batches, the error recycle file, and what became of each line (PAS 7-3). */
export const recycle: Subject = {
  tacs: CORRECTION_TACS,
  messages: RECYCLE_MESSAGES,
  review(t, findings, source, books) {
    const duplicate = duplicateTransaction(t, source, books);
    const found = duplicate ? [...findings, duplicate] : findings;
    const unapproved = lacksApproval(t, source, books);
    return unapproved ? [...found, unapproved] : found;
  },
  open: () => ({
    approvedLines: new Set(),
    batches: new Map(),
    batchNumbers: new Map(),
    opening: {},
    recycle: new Map(),
    recycleIndex: { lines: new Map(), edition: 0 },
    changes: { batches: new Set(), recycle: new Map(), amendments: [], corrections: [] },
  }),
  async load(db, books, transactions) {
    await loadApprovedLines(db, books, transactions);
    await loadOpening(db, books);
    await loadCorrectionTargets(
      db,
      books,
      transactions.filter(({ tac }) => tac.format === "correction").map(correctionIn),
    );
  },
  async write(writing, books) {
    await writeBatches(writing.tx, books.changes.batches);
    await writeRecycle(writing, books);
    await recordCorrections(writing, books.changes.corrections);
    await askAboutLines(writing, books);
  },
  exports: { recycle: recycleExport },
  audit: () => ({ storedChecks: verifyBatches }),
  status: statusOfRecycleFile,
};

declare module "../cards/findings.ts" {
  interface Codes extends CodesOf<typeof RECYCLE_MESSAGES> {}
}
declare module "../tables/standard-tacs.ts" {
  interface RuleNames extends RulesOf<typeof CORRECTION_TACS> {}
}
