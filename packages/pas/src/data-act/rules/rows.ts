import type { Cells, Cents } from "@fundline/shared";
import type { AwardFigures, BudgetLines } from "../../ledger/rules/budget-lines.ts";
import { type Attributes, UNKNOWN_CLASS } from "../../tables/attributes.ts";
import type { AccountSymbol } from "../../tables/symbols.ts";
import {
  type AmountName,
  type Balance,
  BALANCE_NAMES,
  type FileName,
  headingOf,
  type Resource,
  type TextName,
} from "./layouts.ts";

// The books' figures as rows of the three files. A follows the SF-133's signs, and B and C the ledger's.

/** No entry corrects what was reported for an earlier year, since none posts to a closed period. */
export const NO_ADJUSTMENT = "X";

/** The PARK of a row of zeros. */
export const NO_ACTIVITY = "0000";

export const ORDINARY_MONEY = ["Q", "QQQ"] as const;

/** A row under its file's headings. */
export function rowOf(
  file: FileName,
  named: Readonly<Partial<Record<TextName | AmountName, Cells[string]>>>,
): Cells {
  const cells: Record<string, Cells[string]> = {};
  for (const name in named) cells[headingOf(file, name as TextName)] = named[name as TextName];
  return cells;
}

/** PAS has no borrowing or contract authority. */
export function resourcesOf(lines: BudgetLines): Record<Resource, Cents> {
  return {
    brought: lines[1000],
    adjustments: lines[1050] - lines[1000],
    appropriated: lines[1160],
    borrowing: 0n,
    contract: 0n,
    collections: lines[1750],
    other: lines[1750],
    resources: lines[1910],
    outlays: lines[3020],
    obligations: lines[2190],
    recoveries: lines[1021] + lines[1033],
    unobligated: lines[2490],
    status: lines[2500],
  };
}

const ZEROS = Object.fromEntries(BALANCE_NAMES.map((name) => [name, 0n])) as Record<Balance, Cents>;

/** Recoveries reduce neither 480100 nor the unpaid total until the year is closed. */
export function balancesOf(figures: AwardFigures): Record<Balance, Cents> {
  const { brought, ordered, upward, recovered, paid, refunded } = figures;
  return {
    ...ZEROS,
    sgl480100_fyb: brought,
    sgl480100: brought + ordered,
    sgl488100: upward,
    undelivered_fyb: brought,
    undelivered: brought + ordered + upward,
    sgl490200: paid,
    paid,
    outlays: paid,
    obligations: ordered + upward + paid,
    sgl487100: recovered,
    sgl497200: refunded,
    recoveries: recovered + refunded,
  };
}

export function classified({ park, object_class, funding_source, defc }: Attributes) {
  return { park, object_class, funding_source, defc, pya: NO_ADJUSTMENT };
}

/** Every account in File A must be in File B, though it has no award. */
export function rowOfZeros(symbol: AccountSymbol): Cells {
  const none = { park: NO_ACTIVITY, object_class: UNKNOWN_CLASS, defc: ORDINARY_MONEY[0] };
  return rowOf("B", { ...symbol, ...classified(none), ...ZEROS });
}
