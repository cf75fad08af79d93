import {
  type Cents,
  firstMonthOf,
  fiscalYearOf,
  groupBy,
  lastMonthOf,
  sum,
} from "@fundline/shared";
import type { Records } from "../../books/rules/records.ts";
import type { LedgerRow } from "../../books/store/journal.ts";
import type { Audit } from "../../books/store/verify.ts";
import type { Tables } from "../../tables/tables.ts";
import { brokenEquations, budgetLines, type BudgetLines } from "../rules/budget-lines.ts";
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
      yield { check: "the SF-133's equations", differences: equations(tables, records, ledger) };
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

/** Each fund's report for each fiscal year in which it has entries, and for the year after. */
function equations(tables: Tables, records: Records, ledger: readonly LedgerRow[]): string[] {
  return [...groupBy(ledger, ({ fund }) => fund)].flatMap(([fund, rows]) => {
    const merges = fund.endsWith("/M") || records.get(fund)?.facts.mergedInto !== undefined;
    const years = rows.map(({ month }) => fiscalYearOf(month));
    const broken: string[] = [];
    let lastYear: BudgetLines | undefined;
    for (let year = Math.min(...years); year <= Math.max(...years) + 1; year++) {
      const [first, last] = [firstMonthOf(year), lastMonthOf(year)];
      const accounts = [...groupBy(rows, ({ account }) => account)].map(([account, own]) => {
        const during = own.filter(({ month }) => month >= first && month <= last);
        return {
          account,
          opening: net(own.filter(({ month }) => month < first)),
          change: net(during),
          credits: sum(during.map(({ credit }) => credit)),
        };
      });
      const lines = budgetLines(fund, accounts, last, tables);
      for (const text of brokenEquations(lines, lastYear))
        broken.push(`fund ${fund}, fiscal ${year}: ${text}`);
      lastYear = merges ? undefined : lines;
    }
    return broken;
  });
}

function net(rows: readonly LedgerRow[]): Cents {
  return sum(rows.map(({ debit, credit }) => debit - credit));
}
