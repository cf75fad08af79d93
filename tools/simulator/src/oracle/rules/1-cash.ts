import { dollars, sum } from "@fundline/shared";
import { describeCheck } from "../../treasury/treasury.ts";
import { sharesOf } from "../charges.ts";
import { balanceOf, nameOf } from "../projects.ts";
import type { Watch } from "../watcher.ts";

export const cashIsACeiling: Watch = ({ treasury }, breach) => ({
  paid(check, { group }) {
    const what = describeCheck(check);
    for (const { fund, amount } of check.shares) {
      if (amount > 0n && treasury.cashOf(fund) < 0n)
        breach(`${what} leaves fund ${fund} with ${dollars(treasury.cashOf(fund))} at Treasury`);
      if (
        group.every(
          ({ folio }) => treasury.accountOf(folio.project.fund) !== treasury.accountOf(fund),
        )
      )
        breach(`${what} is drawn on fund ${fund}, which was not charged`);
    }

    for (const [project, amount] of sharesOf(check, group, treasury)) {
      const [sent, disbursed] = [project.sent + amount, balanceOf(project, "disbursed")];
      if (amount > 0n && sent > disbursed)
        breach(
          `${nameOf(project)} has been sent ${dollars(sent)}, and charged ${dollars(disbursed)}`,
        );
    }

    const owed = sum(group.map(({ standing, standingFee }) => standing - standingFee));
    const typed = sum(
      group.map(({ posted, fee }) => (posted.signed > 0n ? posted.amount - fee : 0n)),
    );
    if (check.amount > typed) breach(`${what} is more than the ${dollars(typed)} that was typed`);
    if (group.every(({ folio }) => folio.clear) && check.amount !== owed)
      breach(`${what} is not the ${dollars(owed)} that was due`);
  },
});
