import { type Cents, sum } from "@fundline/shared";
import { HEADQUARTERS, LOCCS, officeOf } from "../../agency.ts";
import type { Line } from "../../drivers/driver.ts";
import { isFinal } from "../daybook.ts";
import { cents, cite, isCollection, type Posted, received, unpadded } from "../posted.ts";
import type { Charge } from "../projects.ts";
import type { Watch } from "../watcher.ts";
import { isVoucher } from "./8-vouchers.ts";
import { isClosedIn } from "./closed-funds.ts";

/** A system that held everything would break none of the eight rules. */
export const soundWorkGoesThrough: Watch = (daybook, breach) => {
  const { charges, treasury } = daybook;
  /** By fund: its funding, less all that was ever charged to it. Nothing that came back is counted. */
  const surely = new Map<string, Cents>();
  const add = (fund: string, amount: Cents) => surely.set(fund, (surely.get(fund) ?? 0n) + amount);
  /** By program and project: the region of a payee that nobody but that region or Headquarters has touched. */
  const payees = new Map<string, string>();

  function file({ tac, cells, office }: Posted): void {
    const key = `${cells.program} ${cells.project}`;
    const region = tac === "701" ? cells.region : payees.get(key);
    const isOwn = region && (office === HEADQUARTERS || office === officeOf(region));
    if (tac !== "703" && isOwn && (cells.region ?? region) === region) payees.set(key, region);
    else payees.delete(key);
  }

  function isSound(
    { folio: { project }, posted, whole }: Charge,
    waiting: readonly Line[],
  ): boolean {
    const funds = [...surely].filter(([fund]) => treasury.accountOf(fund) === project.fund);
    return (
      (posted.office === HEADQUARTERS || posted.office === LOCCS) &&
      !project.troubled &&
      (whole || !isVoucher(posted)) &&
      charges.onDocument(posted.document).length === 1 &&
      !waiting.some(({ cells }) => unpadded(cells.document) === posted.document) &&
      project.regions.size === 1 &&
      payees.get(`${project.program} ${project.number}`) === project.region &&
      sum(funds.map(([, amount]) => amount)) >= 0n
    );
  }

  return {
    posted(posted) {
      if (posted.tac.startsWith("70")) file(posted);
      for (const [at, { fund, moved }] of posted.entries.entries()) {
        add(fund, at === 0 ? received(posted) : -received(posted));
        const { disbursed = 0n } = moved;
        if (disbursed > 0n && (posted.entries.length < 3 || isCollection(posted.tac)))
          add(fund, -disbursed);
      }
    },

    held(line, { words }) {
      if (words.includes("sound") && words[0] === line.batch)
        breach(`${cite(line)} is sound, and was held with ${line.codes}`);
      if (!line.codes.includes("290") || line.cells.tac === "311") return;
      // What was set off when its fund closed counts as paid, and nothing posts to that fund anyway.
      if (line.codes.includes("FUND-CLOSED")) return;
      if (line.batch.startsWith(LOCCS) || line.cells.tac === "320R") return;
      const earlier = charges.onDocument(unpadded(line.cells.document));
      const amount = cents(line.cells.amount);
      const couldRepeat = ({ posted, folio, state, whole }: Charge) =>
        !folio.clear ||
        (state !== "withdrawn" &&
          state !== "returned" &&
          (posted.amount === amount || !whole || isVoucher(posted)));
      if (!earlier.some(couldRepeat)) breach(`${cite(line)} is held as a duplicate of nothing`);
    },

    stepped(step, { waiting }) {
      if (!isFinal(step, "daily") || step.words.includes("payments")) return;
      for (const charge of charges.due) {
        if (
          charge.standing > charge.standingFee &&
          charge.group.every(
            (part) =>
              isSound(part, waiting) &&
              !isClosedIn(part.folio.project.fund, step.day, daybook.openMonth),
          )
        )
          breach(`${cite(charge.posted)} is due and covered, and the daily run did not pay it`);
      }
    },
  };
};
