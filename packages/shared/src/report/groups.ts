import type { Cell, Cells, Pages, ReportRow } from "./model.ts";

/** One level of a report's sort order. */
export interface Group {
  /** The columns whose change starts a new group. With none, the group is the whole report. */
  readonly by: readonly string[];
  readonly heading?: (first: Cells) => string;
  readonly total?: (first: Cells) => string;
}

interface OpenGroup {
  readonly group: Group;
  readonly first: Cells;
  readonly sums: Record<string, bigint | number>;
}

/** Adds headings and totals of the `summed` columns to sorted rows. The outermost group is first. */
export async function* grouped(
  pages: Pages<Cells>,
  groups: readonly Group[],
  summed: readonly string[],
): AsyncIterable<ReportRow[]> {
  const open: OpenGroup[] = [];
  // A row is added to its innermost group alone, and each group to the one around it as it closes.
  const addToInnermost = (cells: Cells) => {
    const sums = open.at(-1)?.sums;
    if (sums) for (const key of summed) accumulate(sums, key, cells[key]);
  };
  const closeFrom = (level: number): ReportRow[] => {
    const totals: ReportRow[] = [];
    for (const { group, first, sums } of open.slice(level).toReversed()) {
      open.pop();
      addToInnermost(sums);
      totals.push(...totalRow(group, open.length, first, sums));
    }
    return totals;
  };

  for await (const page of pages) {
    const rows: ReportRow[] = [];
    for (const cells of page) {
      const ended = open.findIndex(({ group, first }) =>
        group.by.some((key) => first[key] !== cells[key]),
      );
      if (ended >= 0) rows.push(...closeFrom(ended));
      for (const group of groups.slice(open.length)) {
        if (group.heading)
          rows.push({ kind: "heading", level: open.length, text: group.heading(cells) });
        open.push({ group, first: cells, sums: {} });
      }
      addToInnermost(cells);
      rows.push({ kind: "detail", cells });
    }
    yield rows;
  }
  yield closeFrom(0);
}

function totalRow(group: Group, level: number, first: Cells, cells: Cells): ReportRow[] {
  return group.total ? [{ kind: "total", level, label: group.total(first), cells }] : [];
}

function accumulate(sums: OpenGroup["sums"], key: string, cell: Cell): void {
  if (typeof cell === "bigint") sums[key] = BigInt(sums[key] ?? 0n) + cell;
  else if (typeof cell === "number") sums[key] = Number(sums[key] ?? 0) + cell;
}
