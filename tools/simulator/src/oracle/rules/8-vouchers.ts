import { addToGroup, dollars, monthOf, type NonEmpty, shiftMonth } from "@fundline/shared";
import { LOCCS } from "../../agency.ts";
import type { Cells } from "../../script.ts";
import type { Check } from "../../treasury/payment-file.ts";
import { describeCheck } from "../../treasury/treasury.ts";
import { contractKey } from "../daybook.ts";
import { cents, cite, type Posted } from "../posted.ts";
import type { Charge } from "../projects.ts";
import type { Watch } from "../watcher.ts";

/** The office sends nothing in LOCCS's name, so every such batch is of vouchers. */
export const isVoucher = ({ office, tac }: Posted) => office === LOCCS && tac === "301";

export const chargeable = ({ amount, approved, reserves }: Cells) =>
  cents(approved ?? amount) - cents(reserves);

interface Bill {
  readonly id: string;
  readonly cells: Cells;
  readonly charge: Charge;
}

export const paidAsAccepted: Watch = ({ vouchers, contracts }, breach) => {
  /** By contract: every project that the table has named to pay it. */
  const payers = new Set<string>();
  /** By project number, subsidy and month. */
  const bills = new Map<string, NonEmpty<Bill>>();
  /** When each contract was first loaded, and each voucher first accepted. */
  const arrived = new Map<string, number>();
  const arrive = (key: string) => arrived.set(key, arrived.get(key) ?? arrived.size);
  const voucherOf = ({ document }: Posted) => vouchers.get(document.padStart(10, "0"));

  /** A project may have several Section 8 contracts, which only their figures and history tell apart. */
  function isOneBill(a: Bill, b: Bill): boolean {
    if (a.cells.subsidy_type !== "1" || a.cells.contract === b.cells.contract) return true;
    const cameAfter = (one: Bill, other: Bill) =>
      (arrived.get(contractKey(one.cells)) ?? 0) > (arrived.get(other.id) ?? 0);
    const alike = a.cells.amount === b.cells.amount || cameAfter(a, b) || cameAfter(b, a);
    return alike && a.charge.folio.project === b.charge.folio.project;
  }

  function checkStandIn(check: Check, { posted, folio, group }: Charge): void {
    const voucher = folio.charges.findLast(
      (each) =>
        isVoucher(each.posted) &&
        each.posted.cells.document === posted.cells.document &&
        (each.posted.entries[0]?.seq ?? 0) < (posted.entries[0]?.seq ?? 0),
    );
    if (voucher && group.length === 1 && check.amount > voucher.posted.amount - voucher.fee)
      breach(`${describeCheck(check)} is more than ${cite(voucher.posted)}, whose number it has`);
  }

  return {
    posted(posted) {
      if (!isVoucher(posted)) return;
      const { cells } =
        voucherOf(posted) ?? breach(`${cite(posted)} is for no voucher that stands`);
      // Whether it may be for less is a matter of set-offs.
      if (
        posted.amount > chargeable(cells) ||
        cents(posted.cells.amount_2) !== cents(cells.offsets)
      )
        breach(`${cite(posted)} is not for the ${dollars(chargeable(cells))} that was accepted`);
      if (!payers.has(`${cells.project_number} ${posted.cells.program} ${posted.cells.project}`))
        breach(`${cite(posted)} is charged to a project that its contract never named`);
    },

    paid(check, charge) {
      if (charge.vouchedFor) return;
      if (!isVoucher(charge.posted)) return checkStandIn(check, charge);
      const { id, cells } =
        voucherOf(charge.posted) ?? breach(`${describeCheck(check)} has no voucher`);
      const key = `${cells.project_number} ${cells.subsidy_type} ${cells.month}`;
      const bill = { id, cells, charge };
      for (const earlier of bills.get(key) ?? []) {
        const stands = earlier.charge.state === "sent" && earlier.charge.folio.clear;
        if (stands && isOneBill(earlier, bill)) breach(`${describeCheck(check)} pays ${key} again`);
      }
      addToGroup(bills, key, bill);
    },

    stepped({ verb, words, rows, day }, { refused, voucherId = "" }) {
      if (refused) return;
      if (verb === "load" && words[0] === "contracts")
        for (const row of rows) payers.add(`${row.project_number} ${row.program} ${row.project}`);
      const [cells] = rows;
      if (cells && words[0] === "contracts") arrive(contractKey(cells));
      if (verb !== "voucher" || !cells) return;
      arrive(voucherId);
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
