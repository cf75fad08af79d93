import { dollars, greater, sum } from "@fundline/shared";
import type { Cells } from "../../script.ts";
import { contractKey } from "../daybook.ts";
import { cents, cite, unpadded } from "../posted.ts";
import type { Watch } from "../watcher.ts";
import { chargeable, isVoucher } from "./8-vouchers.ts";

/** A contract may be renumbered, and its debts with it, but it keeps its project number. */
const ofOneOwner = (a: Cells, b: Cells) => a.project_number === b.project_number;
const isBefore = (a: Cells, b: Cells) => (a.month ?? "") < (b.month ?? "");
const owes = (cells: Cells) => greater(-chargeable(cells), 0n);

/** A voucher is paid less only for what its owner owes, and is paid less when it surely must be. */
export const setOffAsOwed: Watch = ({ vouchers, contracts }, breach) => {
  /** Every version that was accepted. */
  const accepted: Cells[] = [];
  /** By project number: the earliest month that a row has set off from. */
  const allowedFrom = new Map<string | undefined, string>();
  /** By voucher ID: what the version that stands was posted short by. */
  const short = new Map<string, { cells: Cells; amount: bigint }>();
  /** The vouchers that PAS did not post on the day that they were sent. */
  const delayed = new Set<string>();
  const standing = () => [...vouchers.values()].map(({ cells }) => cells);

  function checkOwner(owner: Cells, all: readonly Cells[]): void {
    const from = allowedFrom.get(owner.project_number) ?? "never";
    const debts = all.filter((cells) => ofOneOwner(cells, owner) && (cells.month ?? "") >= from);
    const taken = [...short.values()].filter(({ cells }) => ofOneOwner(cells, owner));
    for (const { cells: last } of taken) {
      const upTo = taken.filter(({ cells }) => !isBefore(last, cells));
      const total = sum(upTo.map(({ amount }) => amount));
      const owed = sum(debts.filter((debt) => isBefore(debt, last)).map(owes));
      if (total > owed)
        breach(
          `${dollars(total)} was kept from project ${owner.project_number} up to ${last.month}, which owed ${dollars(owed)}`,
        );
    }
  }

  /** A debt that nothing could hold, and that is more than every other voucher could have borne. */
  function isSurelyOwed(debt: Cells, bill: Cells): boolean {
    const row = contracts.get(contractKey(bill));
    const others = accepted.filter((cells) => ofOneOwner(cells, debt) && cells !== bill);
    const later = others.filter((cells) => isBefore(debt, cells));
    return (
      contractKey(debt) === contractKey(bill) &&
      isBefore(debt, bill) &&
      (debt.month ?? "") >= (row?.set_off_from ?? "never") &&
      !row?.senders &&
      others.filter(({ month }) => month === debt.month).length === 1 &&
      owes(debt) > sum(later.map((cells) => greater(chargeable(cells), 0n)))
    );
  }

  return {
    held: ({ cells }) => void delayed.add(unpadded(cells.document)),

    posted(posted) {
      const voucher = isVoucher(posted) && vouchers.get(posted.document.padStart(10, "0"));
      if (!voucher) return;
      const { id, cells } = voucher;
      const amount = chargeable(cells) - posted.amount;
      if (amount > 0n) {
        short.set(id, { cells, amount });
        return checkOwner(cells, standing());
      }
      const sendsCash = posted.amount > cents(cells.offsets) && !delayed.has(posted.document);
      if (sendsCash && standing().some((debt) => isSurelyOwed(debt, cells)))
        breach(`${cite(posted)} is paid whole, though its contract sets off what it owes`);
    },

    stepped({ verb, words, rows }, { refused, voucherId = "" }) {
      if (refused) return;
      if (verb === "load" && words[0] === "contracts")
        for (const { project_number, set_off_from = "never" } of rows)
          if (set_off_from < (allowedFrom.get(project_number) ?? "never"))
            allowedFrom.set(project_number, set_off_from);
      const [cells] = rows;
      if (verb !== "voucher" || !cells) return;
      if (cells.amount) accepted.push(cells);
      short.delete(voucherId);
      const replaced = vouchers.get(voucherId)?.cells;
      checkOwner(cells, [...standing().filter((each) => each !== replaced), cells]);
    },
  };
};
