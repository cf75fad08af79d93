import { type Cents, type Day, dollars, type Month, monthOf } from "@fundline/shared";
import type { Balances } from "../../books/rules/balances.ts";
import type { Posting } from "../../books/rules/contract.ts";
import { above, balance, type ControlRecord, type Records } from "../../books/rules/records.ts";
import {
  expiredBalance,
  reservedByOverride,
  unobligated,
  usesFund,
} from "../../funding/rules/obligations.ts";
import { hasExpired, hasNotBegun } from "../../tables/appropriations.ts";
import type { Tables } from "../../tables/tables.ts";
import { ENTRY_TIES } from "./tie-points.ts";

// Finds the journal rows that obligated without funds, or parted the ledger from funds control. Stored
// books may have some. Each is named until it has been made good.

export interface AuditedRow {
  readonly tac: string;
  readonly modifier: string;
  /** As entered, and zero in a row that another generated. */
  readonly amount: Cents;
  readonly month: Month;
  readonly effectiveOn: Day;
  readonly processedOn: Day;
  readonly postings: readonly Posting[];
  readonly movement: Balances;
}

interface Breach {
  readonly text: string;
  readonly stands: () => boolean;
}

export interface FundsAudit {
  readonly tables: Tables;
  /** The keys of the projects whose reservations carry an X. */
  readonly overridden: Set<string>;
  readonly unfunded: Breach[];
  readonly untied: { fund: string; tie: string; excess: Cents; text: string }[];
}

const TIES = Object.entries(ENTRY_TIES);

export function startAudit(tables: Tables): FundsAudit {
  return { tables, overridden: new Set(), unfunded: [], untied: [] };
}

/** Looks at a row once it has been added to its record. `name` says which row it is. */
export function auditRow(
  audit: FundsAudit,
  row: AuditedRow,
  record: ControlRecord,
  name: () => string,
): void {
  const { tables, overridden } = audit;
  const rule = tables.tacs.get(row.tac)?.rule;
  // An opening, a merge and the move of a project only carry balances from somewhere else.
  if (
    rule === "bring-forward" ||
    rule === "merge" ||
    (row.modifier === "F" && row.amount === 0n && record.place.project !== "")
  )
    return;

  const { fund } = record.place;
  for (const [tie, excessIn] of TIES) {
    const excess = excessIn(row, rule === "close-accounts", tables);
    if (excess === 0n) continue;
    const text = `${name()} changed the ledger's ${tie} by ${dollars(excess)} more than funds control's`;
    audit.untied.push({ fund, tie, excess, text });
  }

  if (reservedByOverride(overridden.has(record.key), row)) overridden.add(record.key);
  else overridden.delete(record.key);
  const breach = breachOf(audit, row, record);
  if (breach) audit.unfunded.push({ ...breach, text: `${name()} ${breach.text}` });
}

function breachOf(
  { tables, overridden }: FundsAudit,
  { modifier, month, effectiveOn, processedOn, movement }: AuditedRow,
  record: ControlRecord,
): Breach | undefined {
  const fund = tables.funds.get(record.place.fund);
  const program = tables.programs.get(record.place.program);
  if (!fund) return undefined;
  const point = program?.obligationPoint ?? "obligated";

  const early = hasNotBegun(fund, month, monthOf(effectiveOn), monthOf(processedOn));
  if (early && usesFund(movement, point) && modifier !== "R") {
    const used = movement.transferred ? "transferred" : movement.disbursed ? "disbursed" : point;
    return {
      text: `${used} money before the fund's first year`,
      stands: () => balance(record, used) !== 0n,
    };
  }

  const obligates = (movement[point] ?? 0n) > 0n;
  if (!program || !(obligates || (movement.allotted ?? 0n) < 0n)) return undefined;
  if (modifier.endsWith("X") || (!movement.reserved && overridden.has(record.key)))
    return undefined;
  const expired = obligates && hasExpired(fund, month);
  const source = above(record, "program");
  const left = () =>
    expired ? expiredBalance(source, tables) : unobligated(source, program, tables);
  if (left() >= 0n) return undefined;
  return {
    text: `left obligations ${dollars(-left())} beyond the ${expired ? "expired fund's balance" : "allotment, with no override"}`,
    stands: () => left() < 0n,
  };
}

export function unfundedEntries({ unfunded }: FundsAudit): string[] {
  return unfunded.filter(({ stands }) => stands()).map(({ text }) => text);
}

/** The rows of each fund whose differences have not since been reversed, there or in its M account. */
export function untiedEntries({ untied }: FundsAudit, records: Records): string[] {
  const keyOf = ({ fund, tie }: (typeof untied)[number]) =>
    `${records.get(fund)?.facts.mergedInto ?? fund} ${tie}`;
  const net = new Map<string, Cents>();
  for (const row of untied) net.set(keyOf(row), (net.get(keyOf(row)) ?? 0n) + row.excess);
  return untied.filter((row) => net.get(keyOf(row)) !== 0n).map(({ text }) => text);
}
