import { type Cents, dollars, magnitude } from "@fundline/shared";
import type { Entry } from "../../drivers/driver.ts";
import { isDraw } from "../charges.ts";
import { cite, isCollection, isDisbursement, type Posted } from "../posted.ts";
import { balanceOf, folioOf, onlyCharge, onlyCheck, type Project } from "../projects.ts";
import type { Watch } from "../watcher.ts";

export const reversalsUndoNoMore: Watch = ({ projectOf }, breach) => {
  /** By program and project number, so that it outlasts a merge. */
  const withdrawn = new Map<string, Cents>();

  function checkReversal(posted: Posted, { moved }: Entry, project: Project): void {
    const undrawn =
      balanceOf(project, "disbursed") +
      balanceOf(project, "collected") -
      balanceOf(project, "letter_drawn");
    if (posted.amount > undrawn) breach(`${cite(posted)} reverses a draw on a letter of credit`);
    const target = onlyCharge(folioOf(project, posted.document));
    if (!target || isDraw(target) || posted.cells.amount_2 || posted.tac === "311") return;
    if (posted.amount > target.standing) return;
    const [share, undone] = [
      (target.standingFee * posted.amount) / target.standing,
      -(moved.fees ?? 0n),
    ];
    if (magnitude(share - undone) > 1n)
      breach(
        `${cite(posted)} undid ${dollars(undone)} of the fee, and its share is ${dollars(share)}`,
      );
  }

  function checkReturn(posted: Posted, { moved }: Entry, project: Project): void {
    const folio = folioOf(project, posted.document);
    if (posted.amount > folio.gone)
      breach(`${cite(posted)} is above the ${dollars(folio.gone)} that went on its document`);
    const target = onlyCheck(folio);
    if (!target?.whole || target.standing - target.fee !== posted.amount) return;
    if (moved.disbursed !== -target.standing || (moved.fees ?? 0n) !== -target.fee)
      breach(`${cite(posted)} returns a whole check, and leaves part of its charge or fee`);
    if (isDraw(target) && moved.letter_drawn !== -target.standing)
      breach(`${cite(posted)} returns a draw, and leaves it on the letter of credit`);
  }

  function checkCollection(posted: Posted, { moved, program, project }: Entry): void {
    const key = `${program} ${project}`;
    const left = (withdrawn.get(key) ?? 0n) - (moved.assigned ?? 0n);
    if (left < 0n) breach(`${cite(posted)} assigns ${dollars(-left)} that no collection withdrew`);
    withdrawn.set(key, left);
  }

  return {
    posted(posted) {
      const { tac, suffix, entries } = posted;
      const [entry] = entries;
      if (!entry?.project) return;
      const project = projectOf(entry);
      if (isDisbursement(tac) && suffix === "R") checkReversal(posted, entry, project);
      else if (tac === "320" && !suffix) checkReturn(posted, entry, project);
      else if (isCollection(tac)) checkCollection(posted, entry);
      // A reversal that matches nothing may name a fee, and so take another payment's.
      for (const name of [
        "disbursed",
        "letter_drawn",
        "collected",
        ...(project.troubled ? [] : ["fees"]),
      ])
        if (balanceOf(project, name) + (entry.moved[name] ?? 0n) < 0n)
          breach(`${cite(posted)} takes the project's ${name} below zero`);
    },
  };
};
