import { type Cents, dollars, magnitude, sum } from "@fundline/shared";
import { RECEIPTS } from "../../agency.ts";
import type { Entry } from "../../drivers/driver.ts";
import { isFinal } from "../daybook.ts";
import { cents, cite, isCollection, isDisbursement, type Posted, received } from "../posted.ts";
import type { Watch } from "../watcher.ts";

// The Standard General Ledger's numbers, and not the roles that the accounts table gives them.
const CASH = ["101000", "103000", "109000", "127500", "201000", "298500"];
const OUTLAYS = ["490200", "497200"];
const RESOURCES = ["411900", "417000", "419000", "420100", "425200"];

function debited({ postings }: Entry, accounts: readonly string[]): Cents {
  let net = 0n;
  for (const { debit, credit, amount } of postings) {
    if (accounts.includes(debit)) net += amount;
    if (accounts.includes(credit)) net -= amount;
  }
  return net;
}

/** What the typed line says was disbursed. What a returned check undoes is rule 6's to judge. */
function disbursedBy({ tac, signed }: Posted, { fund, moved }: Entry, at: number): Cents {
  if (fund === RECEIPTS) return 0n;
  if (isDisbursement(tac) || tac === "376") return signed;
  if (tac === "320") return moved.disbursed ?? 0n;
  if (tac === "330") return at === 0 ? -signed : signed;
  return isCollection(tac) ? -signed : 0n;
}

export const ledgerAgrees: Watch = ({ schedules, charges }, breach) => {
  /** By fund. When it closes, as much of what is due may stay due, having been refunded already. */
  const refunded = new Map<string, Cents>();
  let stranded = 0n;
  return {
    posted(posted) {
      for (const [at, entry] of posted.entries.entries()) {
        const funding = at === 0 ? received(posted) : -received(posted);
        const disbursed = disbursedBy(posted, entry, at);
        if (isCollection(posted.tac))
          refunded.set(entry.fund, (refunded.get(entry.fund) ?? 0n) - disbursed);
        for (const [name, found, expected] of [
          ["resources", debited(entry, RESOURCES), funding],
          ["outlays", -debited(entry, OUTLAYS), disbursed],
          ["cash", debited(entry, CASH), funding - disbursed],
        ] as const) {
          if (found !== expected)
            breach(`${cite(posted)} moved ${name} by ${dollars(found)}, not ${dollars(expected)}`);
        }
      }
    },

    entered(entry) {
      const { cancelled = 0n, disbursed = 0n } = entry.moved;
      if (entry.tac === "994" && !entry.project) stranded += refunded.get(entry.fund) ?? 0n;
      if (!entry.tac.startsWith("992") && debited(entry, CASH) !== cancelled - disbursed)
        breach(`a ${entry.tac} changed the cash of fund ${entry.fund}`);
    },

    held(line) {
      const schedule = schedules.get(line.cells.schedule ?? "");
      if (!schedule || !line.codes.includes("254") || line.cells.count) return;
      if (cents(line.cells.amount) === magnitude(schedule.total))
        breach(`${cite(line)} has its schedule's total, and cannot clear it`);
    },

    stepped(step, { refused, journal }) {
      if (refused || !isFinal(step, "month-end") || step.words.includes("adjustments")) return;
      const adjustments = journal.filter(({ tac }) => tac === "496" || tac === "498");
      const found = sum(adjustments.map((entry) => debited(entry, ["101000"])));
      let [least, most] = [0n, stranded];
      for (const { deposit, cash } of schedules.values()) {
        least += deposit ? -cash[1] : cash[0];
        most += deposit ? -cash[0] : cash[1];
      }
      for (const { folio, standing, standingFee, posted } of charges.due) {
        if (!folio.project.troubled) least += standing - standingFee;
        else if (posted.signed < 0n) least += posted.signed;
        most += folio.project.troubled ? posted.amount : standing - standingFee;
      }
      if (found < least || found > most)
        breach(
          `month-end found ${dollars(found)} in transit, and Treasury has ${dollars(least)} to ${dollars(most)} still to confirm`,
        );
    },
  };
};
