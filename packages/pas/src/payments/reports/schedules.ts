import { select, selectPages } from "@fundline/platform";
import {
  type Cells,
  type Cents,
  column,
  counted,
  grouped,
  readingAhead,
  type ReportRow,
  runsOf,
  type SignOff,
} from "@fundline/shared";
import type { Address } from "../../payees/rules/addresses.ts";
import type { PasReport } from "../../reports/definition.ts";
import { type Filters, narrowing, PROJECT_FILTERS } from "../../reports/filters.ts";
import type { View } from "../../reports/view.ts";
import { fundColumns, shortName } from "../../tables/appropriations.ts";
import { symbolOf } from "../../tables/tables.ts";
import { FEWEST_ITEMS } from "../rules/drafts.ts";
import type { FiledPayment } from "./payment-file.ts";
import { forTreasury } from "./treasury-text.ts";

// The Disbursement Schedule, the Appropriation Summary and the payment file are three readings of
// the same rows, which is why they agree.

interface PaymentRow {
  readonly payment_id: string;
  readonly is_first: boolean;
  readonly schedule: string;
  readonly station: string;
  readonly method: "ach" | "check";
  readonly fund: string;
  readonly gross: Cents;
  readonly fee: Cents;
  /** As JSON. */
  readonly payee: string;
  readonly project: string;
  readonly program: string;
  readonly subprogram: string;
  readonly document: string;
  readonly tac: string;
  readonly batch: string;
  readonly line: number;
}

/** The payments of the last day, up to the view's, on which any were scheduled; for a routine, its own. */
function itemsOf(view: View): string {
  const turns = `
    select turn from pipeline.submission where turn in (select turn from ${view.schedule} s where record->>'method' is not null)
      and command->>'type' in ('routine', 'decide')`;
  const own = `select max(turn) from ${view.scheduleItem} p where schedule <> ''`;
  const chosen = view.ofRoutine
    ? `${view.turn}`
    : `${turns} and processing_date = (select processing_date from pipeline.submission where turn = (${own}))`;
  return `(select * from ${view.scheduleItem} p where p.turn in (${chosen}) and p.schedule <> '')`;
}

/** The items that the filters admit, with no more said of them. */
const admitted = (view: View, filters: Filters) =>
  Object.values(filters).some(Boolean) ? scheduled(view, filters) : itemsOf(view);

/** The same, each with what the journal says of it. */
function scheduled(view: View, filters: Filters): string {
  const items = itemsOf(view);
  const bound = (end: string) => `(select ${end}(seq + 0) from ${items} p)`;
  // The bounds keep the join to the part of the journal that was paid, and "+ 0" keeps them off the key's index.
  return `(
    select * from (
      select p.*, j.allotment, j.program, j.area, j.project, j.document, j.tac || j.modifier as tac, j.batch, j.line,
             coalesce(j.details->>'category_a', '') as subprogram
      from ${items} p join ${view.journal} j using (seq) where j.seq between ${bound("min")} and ${bound("max")}) paid
    where ${narrowing(filters)})`;
}

/** Few enough that a row is garbage before the collector would have to move it. */
const ROWS_AT_ONCE = 500;

const IN_FILE_ORDER =
  "schedule, case when method = 'ach' then p.payee->>'routing' end, p.payment_id, seq";

const ITEM_COLUMNS =
  "payment_id::text, schedule, station, method, fund, gross, fee, payee::text, project";

/** Bounds the payees that are kept. */
const MOST_PAYEES = 60_000;

/** Gives the same object for the same payee, by which what is made of it is kept too. */
function payeeReader(): (json: string) => Address {
  const payees = new Map<string, Address>();
  return (json) => {
    let payee = payees.get(json);
    if (payees.size >= MOST_PAYEES) payees.clear();
    if (!payee) payees.set(json, (payee = JSON.parse(json) as Address));
    return payee;
  };
}

export async function* filedPayments(view: View, station: string): AsyncIterable<FiledPayment[]> {
  const rows = selectPages<PaymentRow>(
    view.tx,
    `select ${ITEM_COLUMNS} from ${scheduled(view, {})} p where station = $1 order by ${IN_FILE_ORDER}`,
    [station],
    ROWS_AT_ONCE,
  );
  const readPayee = payeeReader();
  for await (const payments of runsOf(
    readingAhead(rows),
    (first, next) => first.payment_id === next.payment_id,
  )) {
    yield payments.map((lines) => ({
      id: BigInt(lines[0].payment_id),
      schedule: lines[0].schedule,
      station,
      method: lines[0].method,
      project: lines[0].project,
      payee: readPayee(lines[0].payee),
      shares: lines.map(({ fund: key, gross, fee }) => {
        const fund = view.tables.funds.get(key);
        if (!fund) throw new Error(`fund ${key} is not in the appropriations table`);
        return { fund, amount: gross - fee };
      }),
    }));
  }
}

const SCHEDULE_COLUMNS = [
  column.inHeading(column.code("schedule", "Schedule")),
  column.inHeading(column.code("station", "Station")),
  column.inHeading(column.text("method", "Method")),
];

const heading = ({ schedule, station, method }: Cells) =>
  `SF-1166 schedule ${schedule}, station ${station}, by ${method === "ach" ? "ACH" : "check"}`;

const BY_SCHEDULE = [
  { by: [], total: () => "All schedules" },
  { by: ["schedule"], heading, total: ({ schedule }: Cells) => `Schedule ${schedule}` },
];

function scheduleLine(row: PaymentRow, payee: Address, warning: string | undefined): Cells {
  const { shortened } = forTreasury(payee, row.method);
  const address = [payee.address, payee.address_2, payee.city, `${payee.state} ${payee.zip}`]
    .filter(Boolean)
    .join(", ");
  return {
    schedule: row.schedule,
    station: row.station,
    method: row.method,
    symbol: shortName(row.fund),
    program: row.program,
    project: row.project,
    subprogram: row.subprogram,
    document: row.document,
    tac: row.tac,
    batch: row.batch,
    line: `${row.line}`,
    payment_id: row.payment_id,
    payments: row.is_first ? 1 : 0,
    gross: row.gross,
    net: row.gross - row.fee,
    warning,
    payee: payee.name,
    address,
    remark:
      shortened.length > 0 ? `${shortened.join(" and ")} shortened to fit Treasury's file` : "",
  };
}

/** The warning for each station that has too few payments. */
async function fewItems(view: View): Promise<Map<string, string>> {
  const rows = await select<{ station: string; items: number }>(
    view.tx,
    `select station, count(*)::integer as items from ${itemsOf(view)} p where seq = payment_id group by 1 having count(*) < ${FEWEST_ITEMS} order by 1`,
  );
  return new Map(
    rows.map(({ station, items }) => [
      station,
      `Warning: station ${station} has ${counted(items, "payment")}; Treasury asks for at least ${FEWEST_ITEMS} items, or an exception.`,
    ]),
  );
}

/**
 * One for each run or approval that sent schedules. An approval names those who had a hand in its
 * payments, and its approvers. Otherwise the books know only who ran the routine.
 */
async function signOffs(view: View, filters: Filters): Promise<SignOff[]> {
  const rows = await select<{ schedules: string[]; prepared: string; certified: string | null }>(
    view.tx,
    `select schedules, coalesce(array_to_string(a.entered_by, '; '), s.submitted_by) as prepared,
            (select string_agg(decided_by, '; ' order by id) from pipeline.decision where approval_id = a.id and verdict = 'approved') as certified
     from (select turn, array_agg(schedule order by schedule) as schedules
           from (select distinct turn, schedule from ${admitted(view, filters)} p) p group by turn) sent
     join pipeline.submission s using (turn)
     left join pipeline.decision d on d.turn = s.turn and d.verdict = 'approved' and d.closes
     left join pipeline.approval a on a.id = d.approval_id
     order by s.turn`,
  );
  return rows.map(({ schedules, prepared, certified }) => ({
    subject: `${schedules.length > 1 ? "Schedules" : "Schedule"} ${schedules.join(", ")}`,
    preparedBy: prepared,
    certifiedBy: certified ?? undefined,
  }));
}

export const disbursementSchedule: PasReport = {
  id: "A96ARCA",
  title: "Disbursement Schedule",
  paragraph: "6-28b",
  due: ["with payments"],
  regional: false,
  filters: PROJECT_FILTERS,
  signOffs,
  async sections(view, filters) {
    const warnings = await fewItems(view);
    async function* lines() {
      const sql = `select ${ITEM_COLUMNS}, seq = payment_id as is_first, program, subprogram, document, tac, batch, line
                   from ${scheduled(view, filters)} p order by ${IN_FILE_ORDER}`;
      const readPayee = payeeReader();
      for await (const rows of readingAhead(
        selectPages<PaymentRow>(view.tx, sql, [], ROWS_AT_ONCE),
      ))
        yield rows.map((row) => scheduleLine(row, readPayee(row.payee), warnings.get(row.station)));
    }
    async function* withWarnings() {
      yield* grouped(lines(), BY_SCHEDULE, ["payments", "gross", "net"]);
      yield [...warnings.values()].map((text): ReportRow => ({ kind: "heading", level: 0, text }));
    }
    const columns = [
      ...SCHEDULE_COLUMNS,
      column.code("symbol", "Appropriation", 13),
      column.code("program", "Pgm", 3),
      column.code("project", "Project", 15),
      column.code("subprogram", "Sub", 3),
      column.code("document", "Document", 10),
      column.code("tac", "TAC", 4),
      column.code("batch", "Batch", 5),
      column.code("line", "Line", 8),
      column.code("payment_id", "Payment", 10),
      column.count("payments", "Items", 8),
      column.amount("gross", "Gross amount", 20),
      column.amount("net", "Net amount", 20),
      column.beneath(column.text("payee", "Payee")),
      column.beneath(column.text("address", "Address")),
      column.beneath(column.text("remark", "Note")),
      column.inHeading(column.text("warning", "Warning")),
    ];
    return [{ columns, rows: withWarnings() }];
  },
};

export const appropriationSummary: PasReport = {
  id: "A96ASCA",
  title: "Appropriation Summary for SF-1166",
  paragraph: "6-28c",
  due: ["with payments"],
  regional: false,
  filters: PROJECT_FILTERS,
  signOffs,
  async sections(view, filters) {
    const rows = await select<{ fund: string }>(
      view.tx,
      `select schedule, station, method, fund, sum(greatest(gross, 0)) as charges, sum(fee - least(gross, 0)) as credits, sum(gross - fee) as net
       from ${admitted(view, filters)} p group by 1, 2, 3, 4 order by schedule, fund`,
    );
    const lines = rows.map((row) => ({
      ...row,
      ...fundColumns(row.fund),
      symbol: shortName(row.fund),
      fund: symbolOf(view.tables, row.fund),
      title: view.tables.funds.get(row.fund)?.title,
    }));
    const columns = [
      ...SCHEDULE_COLUMNS,
      column.code("symbol", "Appropriation", 13),
      column.text("title", "Title", 50),
      column.amount("charges", "Charges", 21),
      column.amount("credits", "Credits", 21),
      column.amount("net", "Net amount", 21),
      column.beneath(column.code("fund", "Symbol")),
    ];
    return [{ columns, rows: grouped([lines], BY_SCHEDULE, ["charges", "credits", "net"]) }];
  },
};
