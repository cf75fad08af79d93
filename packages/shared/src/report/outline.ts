import type { ReportRow } from "./model.ts";

export type Heading = Extract<ReportRow, { kind: "heading" }>;

/** Given each row in turn, tells the headings that it falls under, the outermost first. */
export function outline(): (row: ReportRow) => readonly Heading[] {
  let open: readonly Heading[] = [];
  // A group may end with several totals, so it stays open until a row of another kind.
  let totalled = Infinity;
  return (row) => {
    const ended =
      row.kind === "total"
        ? row.level + 1
        : Math.min(totalled, row.kind === "heading" ? row.level : Infinity);
    if (ended !== Infinity) open = open.filter(({ level }) => level < ended);
    totalled = row.kind === "total" ? Math.min(totalled, row.level) : Infinity;
    const above = open;
    if (row.kind === "heading") open = [...open, row];
    return above;
  };
}
