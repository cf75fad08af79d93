import {
  type Cells,
  type Column,
  column,
  type Group,
  grouped,
  type LaidOut,
  mapPages,
  type Pages,
  type Passage,
  type ReportRow,
  type Section,
} from "@fundline/shared";
import { STAGES } from "../books/rules/balances.ts";
import { type Span, SPANS } from "./figures.ts";
import { PLACE_PARTS } from "./places.ts";

// The layout of the Grant Status Reports: each stage for the month, the year and since inception.

export const SPAN_NAMES = Object.keys(SPANS) as Span[];

const capital = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);

/**
 * Sums rows that hold all three spans, and then sets each row out as three. CSV keeps it as one.
 * With `laidOut`, each row is a project's, and is the same in every copy.
 */
export function bySpan(
  rows: Pages<Cells>,
  groups: readonly Group[],
  lead: readonly Column[],
  balances: readonly string[],
  laidOut?: LaidOut,
): Omit<Section, "title"> {
  const width = balances.length > STAGES.length ? 17 : 19;
  const beneath = lead.filter(({ printed }) => printed === "beneath");
  const kept = lead.map(({ key }) => key);
  const inGrid = kept.filter((key) => !beneath.some((shown) => shown.key === key));
  const figuresIn = Object.fromEntries(
    SPAN_NAMES.map((span) => [span, balances.map((name) => [name, `${name}_${span}`] as const)]),
  );
  const spanned = (cells: Cells, span: Span, keys: readonly string[]) => {
    const own: Record<string, Cells[string]> = {};
    for (const key of keys) own[key] = cells[key];
    for (const [name, from] of figuresIn[span] ?? []) own[name] = cells[from] ?? 0n;
    return own;
  };
  const setOut = (row: ReportRow): ReportRow[] => {
    if (row.kind === "heading") return [row];
    if (row.kind === "total")
      return SPAN_NAMES.map((span) => ({
        ...row,
        label: `${row.label}, ${span === "all" ? "inception" : span}`,
        cells: spanned(row.cells, span, []),
      }));
    return SPAN_NAMES.map((span) => {
      const cells = spanned(row.cells, span, span === "all" ? kept : inGrid);
      cells.span = SPANS[span];
      return { kind: "detail", cells };
    });
  };
  const sideBySide = SPAN_NAMES.toReversed().flatMap((span) =>
    balances.map((name) => ({
      key: span === "all" ? name : `${name}_${span}`,
      from: `${name}_${span}`,
    })),
  );
  const asOneRow = (row: ReportRow): ReportRow => {
    if (row.kind !== "detail") return row;
    const figures = sideBySide.map(({ key, from }) => [key, row.cells[from] ?? 0n]);
    return { ...row, cells: { ...row.cells, ...Object.fromEntries(figures) } };
  };
  const summed = balances.flatMap((name) => SPAN_NAMES.map((span) => `${name}_${span}`));
  const toPassage = (row: ReportRow): Passage => ({
    key: row.kind === "detail" ? PLACE_PARTS.map((part) => row.cells[part]).join("|") : undefined,
    rows: () => setOut(row),
  });
  return {
    columns: [
      ...lead,
      column.text("span", "Period", 13),
      ...balances.map((name) => column.amount(name, capital(name), width)),
    ],
    rows: mapPages(grouped(rows, groups, summed), setOut),
    inPassages: laidOut && { pages: mapPages(grouped(rows, groups, summed), toPassage), laidOut },
    flat: {
      columns: [...lead, ...sideBySide.map(({ key }) => column.amount(key, key))],
      rows: mapPages(grouped(rows, [], []), asOneRow),
    },
  };
}
