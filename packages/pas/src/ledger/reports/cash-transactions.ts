import { select, selectOne } from "@fundline/platform";
import {
  type Cells,
  type Cents,
  type Column,
  column,
  details,
  grouped,
  type Section,
  sum,
} from "@fundline/shared";
import { readPostings } from "../../books/store/journal-line.ts";
import { notYetScheduled } from "../../payments/store/due.ts";
import type { PasReport } from "../../reports/definition.ts";
import { admits, type Filters, FUND_FILTERS, narrowing } from "../../reports/filters.ts";
import { oncePerView } from "../../reports/sharing.ts";
import type { View } from "../../reports/view.ts";
import { partsOf, type Schedule } from "../../schedules/rules/schedules.ts";
import { latestVersions, readSchedules, UNCONFIRMED } from "../../schedules/store/schedules.ts";
import { shortName } from "../../tables/appropriations.ts";

// The worksheet for the SF-224, Statement of Transactions. The handbook letters its parts A to H,
// but the appendix that describes them could not be found, so what each holds is ours.

const FILTERS = [...FUND_FILTERS, "region"] as const;

const SYMBOL = column.code("symbol", "Appropriation", 13);
const figure = (key: string, heading: string) => column.amount(key, heading, 21);

function totalled(title: string, columns: readonly Column[], rows: readonly Cells[]): Section {
  const summed = columns.filter(({ kind }) => kind === "amount").map(({ key }) => key);
  return { title, columns, rows: grouped([rows], [{ by: [], total: () => "Total" }], summed) };
}

/** A line for each figure. Some add up others, so CSV gives each a column of its own. */
function reckoning(
  title: string,
  figures: Readonly<Record<string, readonly [item: string, amount: Cents]>>,
): Section {
  const entries = Object.entries(figures);
  return {
    title,
    columns: [column.text("item", "Item", 65), figure("amount", "Amount")],
    rows: [details(entries.map(([, [item, amount]]) => ({ item, amount })))],
    flat: {
      columns: entries.map(([key, [item]]) => figure(key, item)),
      rows: [details([Object.fromEntries(entries.map(([key, [, amount]]) => [key, amount]))])],
    },
  };
}

interface Classified {
  readonly fund: string;
  readonly receipts: Cents;
  readonly disbursements: Cents;
  readonly collections: Cents;
  readonly fees: Cents;
}

/** A returned check is a receipt. A reversal only corrects the disbursements. */
async function classify(view: View, filters: Filters): Promise<Classified[]> {
  const { tx, journal, month, tables } = view;
  const returned = [...tables.tacs.values()]
    .filter(({ rule }) => rule === "return-check")
    .map(({ code }) => code);
  const byRegion = await view.shared(`(
    select fund, region, sum(received + reimbursed) as receipts, coalesce(sum(disbursed + received), 0) as disbursements,
           sum(received) as collections, coalesce(sum((other->>'fees')::bigint), 0) as fees
    from (select *, coalesce((other->>'reimbursed')::bigint, 0) as reimbursed,
                 case when tac = any('{${returned.join()}}') then case modifier when 'R' then -amount else amount end
                      else coalesce((other->>'collected')::bigint, 0) end as received
          from ${journal} j where ${view.since(month)} and month = '${month}'
            and (disbursed is not null or coalesce(other->>'reimbursed', other->>'collected') is not null) and amount > 0) cash
    group by fund, region)`);
  return select(
    tx,
    `select fund, sum(receipts) as receipts, sum(disbursements) as disbursements, sum(collections) as collections, sum(fees) as fees
     from ${byRegion} cash where ${narrowing(filters)} group by fund order by fund`,
  );
}

const unscheduled = oncePerView((view) => notYetScheduled(view.tx, view));

/** The schedules that were unconfirmed at the last close, as they stood then; and as they stand, with those since. */
const schedulesOfMonth = oncePerView(async ({ tx, month, schedule }) => {
  const { turn } = await selectOne<{ turn: number }>(
    tx,
    "select coalesce(max(turn), 0) as turn from pas.close where period < $1 and length(period) = 7",
    [month],
  );
  const atClose = `(select * from ${schedule} s where turn <= ${turn})`;
  const settled = `select fiscal_year, number from ${latestVersions(atClose)} s where not ${UNCONFIRMED}`;
  return {
    earlier: await readSchedules(tx, atClose, UNCONFIRMED),
    current: await readSchedules(tx, schedule, `(fiscal_year, number) not in (${settled})`),
  };
});

async function stillDue(view: View, filters: Filters): Promise<Cells[]> {
  const due = (await unscheduled(view)).filter((part) => admits(filters, part));
  const amount = sum(due.map((part) => part.amount));
  return amount === 0n ? [] : [{ kind: "not yet scheduled", amount }];
}

const SCHEDULE_COLUMNS = [
  column.code("number", "Schedule", 8),
  column.text("kind", "Kind", 18),
  column.date("openedOn", "Opened"),
  column.date("verifiedOn", "Verified"),
  column.date("certifiedOn", "Certified"),
  column.date("confirmedOn", "Confirmed"),
  figure("amount", "Amount"),
];

export const cashTransactions: PasReport = {
  id: "SF224",
  title: "Cash Transactions: Worksheet for the SF-224, Statement of Transactions",
  paragraph: "5-6",
  due: ["daily", "monthly"],
  regional: true,
  filters: FILTERS,
  async sections(view, filters) {
    const { tx, journal, month, tables } = view;
    const funds = await classify(view, filters);
    const [receipts = 0n, disbursements = 0n, collections = 0n, fees = 0n] = (
      ["receipts", "disbursements", "collections", "fees"] as const
    ).map((key) => sum(funds.map((fund) => fund[key])));

    const { earlier, current } = await schedulesOfMonth(view);
    const listed = (schedules: readonly Schedule[], paying: boolean, confirmed: boolean) =>
      schedules
        .filter(
          ({ kind, confirmedOn }) =>
            (kind === "disbursement") === paying && (confirmedOn !== undefined) === confirmed,
        )
        .flatMap((schedule) => {
          const parts = partsOf(schedule).filter((part) => admits(filters, part));
          return parts.length > 0
            ? [
                {
                  ...schedule,
                  parts: undefined,
                  cashless: undefined,
                  kind: schedule.method ?? schedule.kind,
                  amount: sum(parts.map(({ amount }) => amount)),
                },
              ]
            : [];
        });
    const total = (rows: readonly { amount: Cents }[]) => sum(rows.map(({ amount }) => amount));
    const [openingDeposits, closingDeposits] = [
      total(listed(earlier, false, false)),
      listed(current, false, false),
    ];

    const adjustments = await view.shared(
      `(select * from ${journal} j where ${view.since(month)} and month = '${month}' and tac in ('496', '498'))`,
    );
    const adjusted = await select<{ fund: string; region: string; tac: string; postings: string }>(
      tx,
      `select fund, region, tac || modifier as tac, postings from ${adjustments} j where ${narrowing(filters)} order by seq`,
    );
    const ofFunds = await view.shared(
      `(select * from ${journal} j where other is not null and project = '')`,
    );
    const differences = await select<{ fund: string }>(
      tx,
      `select fund, substr(key, 12) as document, min(effective_on) as date, sum(value::numeric) as amount
       from (select * from ${ofFunds} j where ${narrowing(filters)}) j, json_each_text(other)
       where key like 'difference:%' group by 1, 2 having sum(value::numeric) <> 0 order by 1, 2`,
    );
    const named = <Row extends { fund: string }>(row: Row) => ({
      ...row,
      symbol: shortName(row.fund),
      title: tables.funds.get(row.fund)?.title,
    });
    const station = tables.offices.get("H")?.station ?? "";

    return [
      totalled(
        `Part A. Section I: receipts and disbursements by appropriation, agency location code ${station}`,
        [
          SYMBOL,
          column.text("title", "Title", 51),
          figure("receipts", "Receipts"),
          figure("disbursements", "Gross disbursements"),
          figure("net", "Net disbursements"),
        ],
        funds.map((fund) => ({ ...named(fund), net: fund.disbursements - fund.receipts })),
      ),
      reckoning("Part B. Section II: control totals", {
        control_payments: ["Payment transactions, net", disbursements - fees],
        control_fees: ["Fees kept back from payments", fees],
        control_collections: ["Less collections received", receipts],
        control_net: ["Net amount, as in section I", disbursements - receipts],
      }),
      reckoning("Part C. Section III: status of collections", {
        deposits_opening: ["Deposits unconfirmed at the end of last month", openingDeposits],
        deposits_made: ["Collections and returned checks this month", collections],
        deposits_confirmed: [
          "Less those confirmed, or credited directly",
          openingDeposits + collections - total(closingDeposits),
        ],
        deposits_closing: ["Deposits unconfirmed now", total(closingDeposits)],
      }),
      totalled("Part D. Schedules confirmed this month", SCHEDULE_COLUMNS, [
        ...listed(current, true, true),
        ...listed(current, false, true).map((row) => ({ ...row, amount: -row.amount })),
      ]),
      totalled("Part E. Unconfirmed disbursements", SCHEDULE_COLUMNS, [
        ...listed(current, true, false),
        ...(await stillDue(view, filters)),
      ]),
      totalled(
        "Part F. Unconfirmed deposits and returned checks",
        SCHEDULE_COLUMNS,
        closingDeposits,
      ),
      {
        title: "Part G. Adjusting entries and their reversals",
        columns: [
          SYMBOL,
          column.code("region", "RO", 2),
          column.code("tac", "TAC", 4),
          column.code("debit", "Debit"),
          column.code("credit", "Credit"),
          figure("amount", "Amount"),
        ],
        rows: [
          details(
            adjusted.flatMap((row) =>
              readPostings(row.postings).map((made) => ({ ...named(row), ...made })),
            ),
          ),
        ],
      },
      totalled(
        "Part H. Open differences with Treasury",
        [
          SYMBOL,
          column.code("document", "Document", 20),
          column.date("date", "Date"),
          figure("amount", "Amount"),
        ],
        differences.map(named),
      ),
    ];
  },
};
