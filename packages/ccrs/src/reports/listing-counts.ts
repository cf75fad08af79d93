import { type Cells, column, details, type Section } from "@fundline/shared";
import { CATALOGUE, type Code } from "../messages.ts";
import { REGIONS } from "../input/file-number.ts";
import type { Holding } from "../store/master.ts";
import type { Activity } from "../store/runs.ts";

// The listings that count: Summary, Master File Status and Legend.

export const OPTIONS = ["UPDATE", "ERROR", "ALL"] as const;

export type Option = (typeof OPTIONS)[number];

const LINE = column.text("item", "Item", 34);
const RECORDS = column.count("records", "Records", 10);

const table = (columns: Section["columns"], rows: readonly Cells[]): Section => ({
  columns,
  rows: [details(rows)],
});

const total = <Item>(items: readonly Item[], count: (item: Item) => number | undefined) =>
  items.reduce((sum, item) => sum + (count(item) ?? 0), 0);

const records = (holdings: readonly Holding[]) => total(holdings, (held) => held.records);

/** CCRS 2-6a(4). */
export function summary(
  before: readonly Holding[],
  activity: readonly Activity[],
  after: readonly Holding[],
): Section {
  const count = (disposition: string, action?: string) =>
    total(activity, (some) =>
      some.disposition === disposition && some.action === (action ?? some.action) ? some.count : 0,
    );
  const line = (item: string, transactions: number | undefined, effect?: number | string) => ({
    item,
    transactions,
    master_records: effect,
  });
  return table(
    [
      LINE,
      column.count("transactions", "Transactions", 12),
      column.count("master_records", "Master records", 14),
    ],
    [
      line("Master Input Records", undefined, records(before)),
      line("Adds Accepted", count("accepted", "A"), count("accepted", "A")),
      line("Adds Rejected", count("rejected", "A")),
      line("Changes Accepted", count("accepted", "C"), 0),
      line("Changes Rejected", count("rejected", "C")),
      line("Deletes Accepted", count("accepted", "D"), `(${count("accepted", "D")})`),
      line("Deletes Rejected", count("rejected", "D")),
      line("Marked Void", count("void")),
      line("In Duplicate Files", count("dropped")),
      line("Invalid Type", count("rejected", "")),
      line(
        "Total Transactions",
        total(activity, (some) => (some.action === "R" ? 0 : some.count)),
      ),
      line("Master Output Records", undefined, records(after)),
    ],
  );
}

/** CCRS 2-6a(5), the top portion. */
export function masterFileStatus(holdings: readonly Holding[]): Section {
  const errorFree = total(holdings, (held) => held.errorFree);
  const nonReportable = total(holdings, (held) => held.nonReportable);
  const reportable = records(holdings) - nonReportable;
  const lines = {
    "Error Free Records": errorFree,
    "Records With Non-Fatal Errors Only": reportable - errorFree,
    "Total Reportable Records": reportable,
    "Total Non-Reportable Records": nonReportable,
    "Total Records": records(holdings),
  };
  return table(
    [LINE, RECORDS],
    Object.entries(lines).map(([item, count]) => ({ item, records: count })),
  );
}

/** CCRS 2-6a(5), the second portion. */
export function optionsUsed(used: Option, regions: readonly string[]): Section {
  const stars = Object.fromEntries(regions.map((region) => [`region_${region}`, "*"]));
  return table(
    [
      column.text("option", "Option", 8),
      ...REGIONS.map((region) => column.code(`region_${region}`, region, 2)),
    ],
    OPTIONS.map((option) => ({ option, ...(option === used && stars) })),
  );
}

export const ERROR_TYPES = {
  warning: "Non-fatal",
  "accepted-fatal": "Accepted fatal",
  fatal: "Rejected fatal",
};

/** CCRS 2-6a(6). */
export function legend(holdings: readonly Holding[]): Section {
  return table(
    [
      column.code("code", "Code", 15),
      column.text("type", "Type", 14),
      RECORDS,
      column.text("description", "Description", 60),
    ],
    (Object.keys(CATALOGUE) as Code[]).toSorted().map((code) => ({
      code,
      type: ERROR_TYPES[CATALOGUE[code].severity],
      records: total(holdings, (held) => held.errors[code]),
      description: CATALOGUE[code].text,
    })),
  );
}
