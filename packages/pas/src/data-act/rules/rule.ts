import type { Cents } from "@fundline/shared";
import type { BudgetLines } from "../../ledger/rules/budget-lines.ts";
import type { Listed, Lists } from "../../tables/attributes.ts";
import { type AmountName, type FileName, headingOf } from "./layouts.ts";
import type { Line } from "./lines.ts";

export type Severity = "fatal" | "warning";

/** What the files are held against. Whatever is not known is left out, and its rules are not applied. */
export interface Standard {
  readonly fiscalYear: number;
  /** The agency that submits them. */
  readonly agency?: string;
  readonly lists?: Lists;
  /** By TAS: the SF-133 of the period, and line 2490 at the end of the year before. */
  readonly sf133?: ReadonlyMap<string, BudgetLines>;
  readonly lastYear?: (tas: string) => Cents | undefined;
}

/** The files in the order in which they are read. The last is File C of the year's period before. */
export const SOURCES = ["A", "B", "C", "previous"] as const;

export type Source = (typeof SOURCES)[number];

export type Need = Source | Listed | "agency" | "sf133" | "lastYear" | "fiscal2026";

export interface Fault {
  readonly text: string;
  /** The figures compared. */
  readonly found?: Cents;
  readonly expected?: Cents;
  /** If it is not the rule's. */
  readonly severity?: Severity;
}

/** A row, or a group of rows that has no one line. */
export type Where = Pick<Line, "file" | "tas"> & Partial<Pick<Line, "line" | "texts">>;

export type Objector = (where: Where, fault: Fault | string) => void;

/** Is shown every row of the sources that it names, and may keep sums until `end`. */
export type Watcher = { readonly [Name in Source]?: (row: Line) => void } & { end?(): void };

/** One of the Data Broker's rules, under the Broker's own label. */
export interface BrokerRule {
  readonly label: string;
  readonly severity: Severity;
  readonly holds: string;
  /** Without one of these it is not applied. */
  readonly needs: readonly Need[];
  /** Without one of these only a part of it is. */
  readonly wants?: readonly Need[];
  watch(object: Objector, standard: Standard): Watcher;
}

/** An amount, or with a minus an amount that is taken away. */
export type Term = AmountName | `-${AmountName}`;

export function totalOf({ amounts }: Pick<Line, "amounts">, terms: readonly Term[]): Cents {
  let total = 0n;
  for (const term of terms) {
    const isTaken = term[0] === "-";
    const amount = amounts[(isTaken ? term.slice(1) : term) as AmountName];
    if (amount) total += isTaken ? -amount : amount;
  }
  return total;
}

/** An account is given by its number alone. */
export function spellTerms(file: FileName, terms: readonly Term[]): string {
  const spelt = terms.map((term) => {
    const heading = headingOf(file, term.replace("-", "") as AmountName);
    return `${term[0] === "-" ? "-" : "+"} ${heading.replace(/^USSGL(\d+)_[^_]+/, "$1")}`;
  });
  return spelt.join(" ").replace(/^\+ /, "");
}

export function addTo<Key>(sums: Map<Key, Cents>, key: Key, amount: Cents): void {
  sums.set(key, (sums.get(key) ?? 0n) + amount);
}
