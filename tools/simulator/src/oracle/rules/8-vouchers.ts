import { dollars, monthOf, shiftMonth } from "@fundline/shared";
import { LOCCS } from "../../agency.ts";
import type { Cells } from "../../script.ts";
import { describeCheck } from "../../treasury/treasury.ts";
import { contractKey } from "../daybook.ts";
import { cents, cite, type Posted } from "../posted.ts";
import type { Charge } from "../projects.ts";
import type { Watch } from "../watcher.ts";

/** The office sends nothing in LOCCS's name, so every such batch is of vouchers. */
export const isVoucher = ({ office, tac }: Posted) => office === LOCCS && tac === "301";

export const chargeable = ({ amount, approved, reserves }: Cells) =>
  cents(approved ?? amount) - cents(reserves);

export const paidAsAccepted: Watch = ({ vouchers, contracts }, breach) => {
  /** By contract: every project that the table has named to pay it. */
  const payers = new Set<string>();
  /** By project number, subsidy and month. */
  const bills = new Map<string, Charge>();
  const voucherOf = ({ document }: Posted) => vouchers.get(document.padStart(10, "0"));

  return {
    posted(posted) {
      if (!isVoucher(posted)) return;
      const { cells } =
        voucherOf(posted) ?? breach(`${cite(posted)} is for no voucher that stands`);
      if (
        posted.amount !== chargeable(cells) ||
        cents(posted.cells.amount_2) !== cents(cells.offsets)
      )
        breach(`${cite(posted)} is not for the ${dollars(chargeable(cells))} that was accepted`);
      if (!payers.has(`${cells.project_number} ${posted.cells.program} ${posted.cells.project}`))
        breach(`${cite(posted)} is charged to a project that its contract never named`);
    },

    paid(check, charge) {
      if (!isVoucher(charge.posted)) return;
      const { cells } =
        voucherOf(charge.posted) ?? breach(`${describeCheck(check)} has no voucher`);
      const bill = `${cells.project_number} ${cells.subsidy_type} ${cells.month}`;
      const earlier = bills.get(bill);
      if (earlier?.state === "sent" && earlier.folio.clear && !charge.posted.released)
        breach(`rule 2 too: ${describeCheck(check)} pays ${bill} again`);
      bills.set(bill, charge);
    },

    stepped({ verb, words, rows, day }, { refused, voucherId = "" }) {
      if (refused) return;
      if (verb === "load" && words[0] === "contracts")
        for (const row of rows) payers.add(`${row.project_number} ${row.program} ${row.project}`);
      const [cells] = rows;
      if (verb !== "voucher" || !cells) return;
      if (cells.amount && (cells.month ?? "") > shiftMonth(monthOf(day), 12))
        breach(`a voucher for ${cells.month} was accepted on ${day}`);
      const senders = contracts.get(contractKey(cells))?.senders?.split(" ");
      if (senders && !senders.includes(cells.from ?? ""))
        breach(`${cells.from} sent a voucher for a contract that does not name it`);
      const before = vouchers.get(voucherId);
      if (!before || cells.approved) return;
      if (before.cells.approved)
        breach(`${cells.from} changed voucher ${voucherId}, which is approved`);
      if (before.owner !== cells.from)
        breach(`${cells.from} changed voucher ${voucherId}, which ${before.owner} sent`);
    },
  };
};
