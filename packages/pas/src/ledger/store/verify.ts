import type { Cents } from "@fundline/shared";
import type { Records } from "../../books/rules/records.ts";
import type { LedgerRow } from "../../books/store/journal.ts";
import type { Audit } from "../../books/store/verify.ts";
import type { Tables } from "../../tables/tables.ts";
import { auditRow, startAudit, unfundedEntries, untiedEntries } from "../rules/funds-audit.ts";
import { brokenTiePoints } from "../rules/tie-points.ts";

export function auditLedger(tables: Tables): Audit {
  const audit = startAudit(tables);
  return {
    row: (row, record, name) => auditRow(audit, row, record, name),
    async *checks(_tx, { records, ledger }) {
      yield { check: "the ledger's tie points", differences: tiePoints(tables, records, ledger) };
      yield {
        check: "the ledger's outlays and resources",
        differences: untiedEntries(audit, records),
      };
      yield { check: "the funds behind each obligation", differences: unfundedEntries(audit) };
    },
  };
}

function tiePoints(tables: Tables, records: Records, ledger: readonly LedgerRow[]): string[] {
  const funding = [...records.values()].filter(({ place }) => !place.project);
  return [
    ...new Set([...funding.map(({ place }) => place.fund), ...ledger.map(({ fund }) => fund)]),
  ].flatMap((fund) => {
    const trialBalance = new Map<string, Cents>();
    for (const row of ledger) {
      if (row.fund === fund)
        trialBalance.set(
          row.account,
          (trialBalance.get(row.account) ?? 0n) + row.debit - row.credit,
        );
    }
    return brokenTiePoints(
      fund,
      trialBalance,
      funding.filter(({ place }) => place.fund === fund),
      tables,
    );
  });
}
