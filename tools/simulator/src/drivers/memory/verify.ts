import {
  auditRow,
  brokenTiePoints,
  figuresOf,
  move,
  overdrawnFunds,
  paidTwice,
  sentPastDisbursements,
  recordOf,
  type Records,
  startAudit,
  unfundedEntries,
  untiedEntries,
} from "@fundline/pas/parts";
import { groupBy } from "@fundline/shared";
import { trialBalance } from "./closes.ts";
import { duePayments } from "./payments.ts";
import type { Store } from "./store.ts";

/** Those of `verify`'s checks that do not compare what is stored with the journal. */
export function verifyBooks(store: Store): string[] {
  return [...verifyLedger(store), ...verifyPayments(store)];
}

function verifyPayments({ books, journal, payments, moveTurns, runs }: Store): string[] {
  const due = duePayments(books).map((each) => ({ ...each, gross: figuresOf(each).gross }));
  const audited = [...payments.values()].flat().map((payment) => ({
    payment,
    moveTurns: payment.moves.map((made) => moveTurns.get(made) ?? 0),
    run: runs.get(payment),
  }));
  const merges = journal.flatMap(({ place, facts }, at) =>
    facts?.mergedInto ? [[place.fund, at + 1] as const] : [],
  );
  return [
    ...overdrawnFunds(books, due),
    ...sentPastDisbursements(books.records, audited, new Map(merges)).map(({ text }) => text),
    ...paidTwice(books, new Map(merges)),
  ];
}

function verifyLedger({ journal, books: { tables } }: Store): string[] {
  const [audit, records] = [startAudit(tables), new Map() as Records];
  for (const [at, row] of journal.entries()) {
    const record = recordOf(records, row.place);
    move(records, record, row.movement, row.facts);
    auditRow(audit, row, record, () => `journal row ${at + 1}`);
  }
  const untied = [...groupBy(journal, ({ place }) => place.fund)].flatMap(([fund, rows]) => {
    const own = [...records.values()].filter(({ place }) => place.fund === fund && !place.project);
    return brokenTiePoints(fund, trialBalance(rows), own, tables);
  });
  return [...untied, ...untiedEntries(audit, records), ...unfundedEntries(audit)];
}
