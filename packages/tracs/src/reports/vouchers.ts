import {
  type Connection,
  type Export,
  type Payer,
  type ReportDefinition,
  type ReportRequest,
  selectPages,
} from "@fundline/platform";
import { type Cells, column, grouped, type Section } from "@fundline/shared";
import { leftBehind, planPayments, statusOf } from "../rules/payment.ts";
import { chargeable, isUnsent, payable } from "../rules/voucher-file.ts";
import {
  follow,
  NOW,
  readAround,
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
): AsyncIterable<Cells[]> {
  const contracts = await readContracts(tx);
  const pages = selectPages<StoredVersion>(
    tx,
    `${selectVersions(standing(NARROWED))} order by ${order}`,
    [asOf ?? NOW, filters?.contract, month],
  );
  for await (const versions of pages) {
    const vouchers = await follow(tx, payer, versions, asOf);
    const unsent = vouchers.filter(({ payment }) => isUnsent(payment));
    const around = await readAround(tx, payer, contracts, unsent, asOf);
    const plan = planPayments({ contracts, versions: around }, asOf ?? today);
    yield vouchers.map((voucher) => {
      const { sending, payment, approved } = voucher;
      const sent = sending && payment?.state !== "dropped" ? chargeable(voucher) : 0n;
      const { posted = 0n, paid = 0n, schedule } = payment ?? {};
      // One that has posted and waits for a person is counted as posted, and not as held too.
      const waits = payment?.state === "held" || payment?.state === "queued";
      const held = waits && posted === 0n ? sent : 0n;
      const { status, reason } = statusOf(payment, plan.get(voucher.voucher_id));
      const payee = payment?.movedTo ?? sending;
      const warning = payee && leftBehind(contracts.rows.get(voucher.contract), payee, payment);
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
        reason: warning ? [reason, warning].filter(Boolean).join("; ") : reason,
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
  return [
    {
      title: "Vouchers",
      columns: [
        column.inHeading(month),
        ...VOUCHER,
        column.text("project_name", "Project", 35),
        column.code("sender", "Sender", 10),
        column.text("status", "Status", 8),
        ...money,
        column.beneath(column.text("reason", "Reason")),
      ],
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
