import {
  type Connection,
  type Export,
  type Payer,
  type ReportDefinition,
  type ReportRequest,
  selectPages,
} from "@fundline/platform";
import { type Cells, column, grouped, type Section } from "@fundline/shared";
import { chargeable, payable } from "../rules/voucher-file.ts";
import { standingsOf } from "../store/standings.ts";
import {
  NOW,
  readContracts,
  selectVersions,
  standing,
  type StoredVersion,
} from "../store/vouchers.ts";

const NARROWED = "contract = coalesce(upper($2), contract) and month = coalesce($3, month)";

async function* currentVouchers(
  tx: Connection,
  payer: Payer,
  { asOf, today, month, filters }: Partial<ReportRequest>,
  order: string,
  condition = "true",
): AsyncIterable<Cells[]> {
  const contracts = await readContracts(tx);
  const pages = selectPages<StoredVersion>(
    tx,
    `${selectVersions(standing(`${NARROWED} and ${condition}`))} order by ${order}`,
    [asOf ?? NOW, filters?.contract, month],
  );
  for await (const versions of pages) {
    const standings = await standingsOf(tx, payer, contracts, versions, { asOf, today });
    yield standings.map(({ voucher, status, reason, payee, owed, setOff }) => {
      const { sending, payment, approved } = voucher;
      const sent = sending && payment?.state !== "dropped" ? chargeable(voucher) - setOff : 0n;
      const { posted = 0n, paid = 0n, schedule } = payment ?? {};
      // One that has posted and waits for a person is counted as posted, and not as held too.
      const waits = payment?.state === "held" || payment?.state === "queued";
      const held = waits && posted === 0n ? sent : 0n;
      return {
        voucher_id: voucher.voucher_id,
        contract: voucher.contract,
        month: voucher.month,
        sender: voucher.sender,
        project_name: voucher.project_name,
        requested: voucher.requested,
        offsets: voucher.offsets,
        from_reserves: voucher.from_reserves,
        status,
        reason,
        amount: payable(voucher),
        approved: approved ?? undefined,
        program: payee?.program,
        project: payee?.project,
        sent,
        held,
        posted,
        paid: status === "returned" ? 0n : paid,
        difference: sent - held - posted,
        schedule,
        owed,
        set_off: setOff,
      };
    });
  }
}

export function voucherExport(payer: Payer): Export {
  return {
    columns: [
      "voucher_id",
      "contract",
      "month",
      "status",
      "amount",
      "reason",
      "requested",
      "approved",
      "offsets",
      "from_reserves",
      "sender",
      "project_name",
      "program",
      "project",
      "paid",
      "schedule",
      "owed",
      "set_off",
    ],
    rows: (tx) => currentVouchers(tx, payer, {}, "voucher_id"),
  };
}

const VOUCHER = [column.code("voucher_id", "Voucher", 10), column.code("contract", "Contract", 11)];

const BY_MONTH = [
  { by: [], total: () => "Total" },
  {
    by: ["month"],
    heading: ({ month }: Cells) => `Vouchers for ${month}`,
    total: ({ month }: Cells) => `${month}`,
  },
];

function register(tx: Connection, payer: Payer, request: ReportRequest): Section[] {
  const money = [
    column.amount("requested", "Requested", 16),
    column.amount("approved", "Approved", 16),
    column.amount("amount", "Payable", 16),
  ];
  async function* history() {
    const sql = `
      select voucher_id, contract, month, action, booked_on, sender, requested, approved, f.name || ', line ' || v.line as source
      from tracs.version v join pipeline.submission s on s.id = v.submission_id join pipeline.file f on f.id = s.file_id
      where booked_on <= $1::date and ${NARROWED}
        and voucher_id in (select voucher_id from tracs.version where action <> 'original' and booked_on <= $1::date)
      order by voucher_id, v.id`;
    for await (const rows of selectPages<{ approved: bigint | null }>(tx, sql, [
      request.asOf ?? NOW,
      request.filters.contract,
      request.month,
    ])) {
      yield rows.map((row) => ({ ...row, approved: row.approved ?? undefined }));
    }
  }
  const month = column.code("month", "Month");
  const project = column.text("project_name", "Project", 35);
  const owed = column.amount("owed", "Still owed", 16);
  const columns = [
    column.inHeading(month),
    ...VOUCHER,
    project,
    column.code("sender", "Sender", 10),
    column.text("status", "Status", 8),
    ...money,
    column.beneath(column.text("reason", "Reason")),
  ];
  const negative = "coalesce(approved, requested) < 0";
  return [
    {
      title: "Vouchers",
      columns,
      flat: {
        columns: [...columns, ...[owed, column.amount("set_off", "Set off")].map(column.appended)],
        rows: grouped(currentVouchers(tx, payer, request, "month, contract"), [], []),
      },
      rows: grouped(currentVouchers(tx, payer, request, "month, contract"), BY_MONTH, [
        "requested",
        "approved",
        "amount",
      ]),
    },
    {
      title: "Every version of those that were corrected or deleted",
      columns: [
        ...VOUCHER,
        month,
        column.text("action", "Action", 10),
        column.date("booked_on", "Processed"),
        ...money.slice(0, 2),
        column.text("source", "Source", 44),
      ],
      rows: grouped(history(), [], []),
    },
    {
      title: "Negative vouchers, and what their owners still owe",
      columns: [...VOUCHER, month, project, ...money.slice(2), owed],
      rows: grouped(
        currentVouchers(tx, payer, request, "contract, month", negative),
        BY_MONTH.slice(0, 1),
        ["amount", "owed"],
      ),
      flat: null,
    },
  ];
}

function reconciliation(tx: Connection, payer: Payer, request: ReportRequest): Section[] {
  const money = Object.entries({
    amount: "Payable",
    sent: "Sent to PAS",
    held: "Held in PAS",
    posted: "Posted in PAS",
    difference: "Sent, less held and posted",
    paid: "Paid, net of offsets",
  });
  const columns = [
    column.inHeading(column.code("month", "Month")),
    ...VOUCHER,
    column.code("schedule", "Sched", 6),
    ...money.map(([key, heading]) => column.amount(key, heading, 16)),
    column.beneath(column.code("project", "PAS project")),
    column.beneath(column.text("reason", "Reason")),
  ];
  return [
    {
      columns,
      rows: grouped(
        currentVouchers(tx, payer, request, "month, contract"),
        BY_MONTH,
        money.map(([key]) => key),
      ),
    },
  ];
}

export function voucherReports(payer: Payer): ReportDefinition[] {
  const define = (
    id: string,
    title: string,
    frequency: string,
    sections: typeof register,
  ): ReportDefinition => ({
    id,
    title,
    frequency,
    regional: false,
    filters: ["contract"],
    async open(tx, request) {
      const { asOf, today, month, filters } = request;
      const notes = [
        month && `Only vouchers for ${month}`,
        filters.contract && `Only contract ${filters.contract}`,
      ].flatMap((note) => note || []);
      return { id, title, asOf: asOf ?? today, notes, sections: sections(tx, payer, request) };
    },
  });
  return [
    define("VOUCHERS", "Voucher Register", "daily", register),
    define("VOUCHERS-PAS", "Reconciliation of Vouchers With PAS", "daily, monthly", reconciliation),
  ];
}
