import { addMonths, type Cents, type Day } from "@fundline/shared";
import { describeCheck } from "../../treasury/treasury.ts";
import { isDraw } from "../charges.ts";
import { cite, isDisbursement } from "../posted.ts";
import type { Charge } from "../projects.ts";
import type { Watch } from "../watcher.ts";

const isRecent = ({ posted }: Charge, day: Day) => posted.day > addMonths(day, -18);

const hasGone = ({ state }: Charge) => state === "sent" || state === "by hand";

/** A charge for this amount that the office knows was neither withdrawn nor returned. */
const isTwin = (charge: Charge, amount: Cents, day: Day) =>
  charge.posted.signed === amount &&
  charge.folio.clear &&
  (hasGone(charge) || (charge.state === "due" && charge.whole)) &&
  !isDraw(charge) &&
  isRecent(charge, day);

export const sentOnce: Watch = ({ charges, projectOf }, breach) => ({
  posted(posted) {
    const { tac, suffix, cells, released, document, amount, day, entries } = posted;
    if (!isDisbursement(tac) || suffix || cells.schedule || released || !entries[0]) return;
    const project = projectOf(entries[0]);
    for (const earlier of charges.onDocument(document)) {
      if (!isTwin(earlier, amount, day)) continue;
      if (earlier.folio.project === project)
        breach(`${cite(posted)} posted, though it repeats ${cite(earlier.posted)}`);
      if (earlier.state === "sent" && earlier.standing === 0n)
        breach(`${cite(posted)} posted, though ${cite(earlier.posted)} was sent and reversed`);
    }
  },

  paid(check, { group }, { day }) {
    for (const charge of group) {
      const { posted, folio, state } = charge;
      if (state !== "due" && group.length === 1)
        breach(`${describeCheck(check)} went after it was ${state}`);
      if (charge.vouchedFor || !charge.whole) continue;
      const twin = folio.charges.find(
        (other) =>
          other !== charge &&
          hasGone(other) &&
          !other.vouchedFor &&
          isTwin(other, posted.amount, day),
      );
      if (twin) breach(`${describeCheck(check)} repeats ${cite(twin.posted)}`);
    }
  },
});

/** What Treasury can see for itself, however muddled a document is: two like checks, and nothing between to explain them. */
export const noLikeChecks: Watch = (_, breach) => {
  /** By document: the checks that went as they were typed, since one on it last came back. */
  const sent = new Map<string, Charge[]>();

  return {
    posted({ tac, document }) {
      if (tac === "320") sent.delete(document);
    },

    paid(check, charge, { day }) {
      const { posted, fee, folio, group } = charge;
      if (group.length > 1 || check.amount !== posted.amount - fee || charge.vouchedFor) return;
      const earlier = sent.get(posted.document) ?? [];
      const twin = earlier.find(
        (other) =>
          other.folio.project === folio.project &&
          other.posted.amount === posted.amount &&
          isRecent(other, day),
      );
      if (twin) breach(`${describeCheck(check)} is a second check for ${cite(twin.posted)}`);
      sent.set(posted.document, [...earlier, charge]);
    },
  };
};
