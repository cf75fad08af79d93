import {
  type Cells,
  type Column,
  column,
  counted,
  details,
  groupedAmount,
  type ReportRow,
  joinedLines,
} from "@fundline/shared";
import { detailsOf } from "../../books/rules/rule.ts";
import { asEntered } from "../../cards/as-entered.ts";
import { type Entered, readKey } from "../../cards/entered.ts";
import type { Values } from "../../cards/fields.ts";
import type { Finding } from "../../cards/findings.ts";
import { enteredTotals } from "../../input/control-totals.ts";
import { readTransaction } from "../../input/transaction.ts";
import type { Amendment } from "../../recycle/rules/amendment.ts";
import type { BatchNote } from "../../recycle/rules/outcomes.ts";
import { messageLines, recordedIn } from "../../reports/lines.ts";
import type { Tables } from "../../tables/tables.ts";

/** One transaction on a register. */
export interface Listed {
  readonly batch: BatchNote;
  readonly line: number;
  readonly entered: Entered;
  /** As the journal spells them. */
  readonly entries: string;
  readonly findings: readonly Finding[];
  readonly amendments?: readonly Amendment[];
}

const IDENTITY = [
  column.inHeading(column.code("batch", "Batch")),
  column.inHeading(column.text("file", "File")),
  column.count("line", "Line", 9),
  column.code("tac", "TAC", 5),
  column.code("program", "Pgm", 3),
];

const AS_ENTERED = [
  column.beneath(column.text("as_entered", "Entered")),
  column.lines(column.text("messages", "")),
];

export const FINANCIAL_COLUMNS: readonly Column[] = [
  ...IDENTITY,
  column.code("year", "Y", 1),
  column.code("allotment", "A", 1),
  column.code("region", "RO", 2),
  column.code("area", "AO", 2),
  column.code("project", "Project", 15),
  column.code("document", "Document", 10),
  column.date("date", "Date"),
  column.code("schedule", "Sched", 6),
  column.text("recorded", "Recorded", 35),
  column.amount("amount", "Amount", 20),
  column.beneath(column.amount("amount_2", "Second amount")),
  ...AS_ENTERED,
];

export const ADDRESS_COLUMNS: readonly Column[] = [
  ...IDENTITY,
  column.code("project", "Project", 15),
  column.code("address_line", "Line", 4),
  column.code("region", "RO", 2),
  column.code("area", "AO", 2),
  column.text("name", "Name", 30),
  column.text("address", "Address", 54),
  ...AS_ENTERED,
];

function cellsOf(
  { batch, line, entered, entries, findings }: Listed,
  tables: Tables,
  brief: boolean,
): Cells {
  const t = readTransaction(entered, tables, batch.arrivedOn);
  const key = t ? { tac: t.tac.code, modifier: t.modifier } : readKey(entered);
  const values: Values = t?.values ?? {};
  const isAddress = t?.tac.format === "address";
  const saysNoMore =
    brief && t && typeof entered === "string" && findings.length === 0 && detailsOf(t) === null;
  return {
    batch: batch.number,
    file: batch.file,
    line,
    tac: key.tac + key.modifier,
    program: values.program,
    year: values.year ?? (t?.tac.format === "41" ? undefined : t?.fund?.year),
    allotment: values.allotment,
    region: values.region,
    area: values.area,
    project: values.project,
    document: values.document,
    date: values.date,
    schedule: values.schedule,
    amount: values.amount,
    amount_2: values.amount_2 || undefined,
    recorded: recordedIn(entries, values.amount),
    address_line: isAddress ? `${values.address_code ?? "P"} ${values.line_code ?? ""}` : undefined,
    name: values.name,
    report: values.report,
    distribution: values.distribution,
    as_of: values.as_of,
    appropriation: values.appropriation,
    address: isAddress
      ? [values.address, values.address_2, values.city, values.state, values.zip]
          .filter(Boolean)
          .join(", ")
      : undefined,
    as_entered: saysNoMore ? undefined : asEntered(entered),
    messages: findings.length > 0 ? messageLines(findings, tables) : undefined,
  };
}

interface Showing {
  /** Whether the reader may see all of a batch, and so its control totals. */
  readonly isWhole?: (batch: BatchNote) => boolean;
  readonly brief?: boolean;
}

/** Lists transactions by batch, each batch closed by its entered and computed totals (PAS 7-5a(2)c). */
export async function* byBatch(
  pages: AsyncIterable<readonly Listed[]>,
  tables: Tables,
  listedAs: string,
  { isWhole = () => true, brief = false }: Showing = {},
): AsyncIterable<ReportRow[]> {
  let open: { batch: BatchNote; count: number; amount: bigint } | undefined;
  const close = (): ReportRow[] => {
    if (!open) return [];
    const label = `${listedAs}: ${counted(open.count, "transaction")}`;
    return [
      ...(isWhole(open.batch) ? controlTotals(open.batch) : []),
      { kind: "total", level: 0, label, cells: { amount: open.amount } },
    ];
  };
  for await (const page of pages) {
    const rows: ReportRow[] = [];
    for (const listed of page) {
      const { batch } = listed;
      if (open?.batch.key !== batch.key) {
        rows.push(...close(), { kind: "heading", level: 0, text: heading(batch, isWhole(batch)) });
        open = { batch, count: 0, amount: 0n };
      }
      const cells = cellsOf(listed, tables, brief);
      open.count++;
      if (typeof cells.amount === "bigint") open.amount += cells.amount;
      rows.push({ kind: "detail", cells });
    }
    yield rows;
  }
  yield close();
}

function heading({ number, file, arrivedOn, header }: BatchNote, whole: boolean): string {
  if (!whole) return `Batch ${number} of ${file}; this region's lines only`;
  const totals = header ? `header: ${asEntered(header.entered)}` : "it came with no control totals";
  return `Batch ${number} of ${file}, ${arrivedOn}; ${totals}`;
}

function controlTotals({ header, computed: [count, amount, amount2] }: BatchNote): ReportRow[] {
  const control = (
    name: string,
    totals: { count: number; amount: bigint; amount2: bigint },
  ): ReportRow => ({
    kind: "total",
    level: 0,
    label: `${name}: count ${totals.count}, second amount ${groupedAmount(totals.amount2)}`,
    cells: { amount: totals.amount },
  });
  return [
    ...(header ? [control("Control totals entered", enteredTotals(header))] : []),
    control("Control totals computed", { count, amount: BigInt(amount), amount2: BigInt(amount2) }),
  ];
}

export const AMENDMENT_COLUMNS: readonly Column[] = [
  column.code("batch", "Batch", 5),
  column.count("line", "Line", 9),
  column.code("action", "Action", 7),
  column.text("source", "Source", 100),
  column.beneath(column.text("before", "Before")),
  column.beneath(column.text("after", " After")),
  ...AS_ENTERED,
];

/** PAS 7-7b: each changed transaction both before and after. A correction that was refused is shown as entered. */
export async function* amendmentRows(
  pages: AsyncIterable<readonly Listed[]>,
  tables: Tables,
): AsyncIterable<ReportRow[]> {
  for await (const page of pages) {
    yield details(
      page.flatMap(({ batch, line, entered, findings, amendments = [] }): Cells[] => {
        const source =
          batch.computed[0] === 0
            ? batch.file
            : `${batch.file}, line ${line}, batch ${batch.number}`;
        if (amendments.length === 0)
          return [
            {
              batch: batch.number,
              line,
              action: "refused",
              source,
              as_entered: asEntered(entered),
              messages: messageLines(findings, tables),
            },
          ];
        return amendments.map(({ before, after, reason, ...target }) => ({
          ...target,
          action: reason !== undefined ? "R" : after ? "C" : "D",
          source,
          before: asEntered(before),
          after: after && asEntered(after),
          messages:
            reason &&
            joinedLines([
              `Reason: ${reason}`,
              ...messageLines(findings, tables).split("\n"),
            ]).trim(),
        }));
      }),
    );
  }
}

export const REQUEST_COLUMNS: readonly Column[] = [
  ...IDENTITY,
  column.code("report", "Report", 7),
  column.code("distribution", "Dist", 4),
  column.date("as_of", "As of"),
  column.code("appropriation", "Appropriation", 13),
  column.code("year", "Y", 1),
  column.code("allotment", "A", 1),
  column.code("region", "RO", 2),
  column.code("area", "AO", 2),
  column.code("project", "Project", 15),
  ...AS_ENTERED,
];
