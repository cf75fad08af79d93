import { groupBy, monthOf } from "@fundline/shared";
import type { Outcome } from "../drivers/driver.ts";
import type { Step } from "../script.ts";
import { describeCheck } from "../treasury/treasury.ts";
import { Breach } from "./breach.ts";
import { isFinal, openDaybook } from "./daybook.ts";
import { keepExcuses } from "./excuses.ts";
import { lineKey, toPosted } from "./posted.ts";
import { cashIsACeiling } from "./rules/1-cash.ts";
import { noLikeChecks, sentOnce } from "./rules/2-sent-once.ts";
import { stillMeant } from "./rules/3-still-meant.ts";
import { ownOfficeSaid } from "./rules/4-own-office.ts";
import { obligationsAreFunded } from "./rules/5-funded.ts";
import { reversalsUndoNoMore } from "./rules/6-reversals.ts";
import { ledgerAgrees } from "./rules/7-ledger.ts";
import { setOffAsOwed } from "./rules/8-set-offs.ts";
import { paidAsAccepted } from "./rules/8-vouchers.ts";
import { closedFundsStayClosed } from "./rules/closed-funds.ts";
import { soundWorkGoesThrough } from "./rules/liveness.ts";
import type { Watch } from "./watcher.ts";

const RULES: Readonly<Record<string, readonly Watch[]>> = {
  "rule 1": [cashIsACeiling],
  "rule 2": [sentOnce, noLikeChecks],
  "rule 3": [stillMeant],
  "rule 4": [ownOfficeSaid],
  "rule 5": [obligationsAreFunded],
  "rule 6": [reversalsUndoNoMore],
  "rule 7": [ledgerAgrees],
  "rule 8": [paidAsAccepted, setOffAsOwed],
  "closed funds": [closedFundsStayClosed],
  liveness: [soundWorkGoesThrough],
};

export type Oracle = ReturnType<typeof openOracle>;

/** `judge` takes each step of one life with what came of it, and throws the first `Breach`. */
export function openOracle(rules = RULES) {
  const daybook = openDaybook();
  const watchers = Object.entries(rules).flatMap(([rule, watches]) => {
    const breach = (particulars: string) => {
      throw new Breach(rule, particulars);
    };
    return watches.map((watch) => watch(daybook, breach));
  });
  let hasBegun = false;
  const released = new Set<string>();
  const excuses = keepExcuses(daybook);

  function noteRelease({ verb, words }: Step, { refused }: Outcome): void {
    if (verb !== "release" || refused) return;
    released.add(words.join(" "));
    daybook.charges.release(words.join(" "));
  }

  function readRegisters(step: Step, { journal, lines }: Outcome): void {
    const entries = groupBy(journal, (entry) => (entry.batch ? lineKey(entry) : ""));
    for (const entry of entries.get("") ?? []) {
      for (const watcher of watchers) watcher.entered?.(entry);
      daybook.enter(entry);
    }
    entries.delete("");
    for (const line of lines) {
      const key = lineKey(line);
      if (line.status !== "posted") {
        for (const watcher of watchers) watcher.held?.(line, step);
        continue;
      }
      const posted = toPosted(line, step.day, entries.get(key) ?? [], released.delete(key));
      entries.delete(key);
      for (const watcher of watchers) watcher.posted?.(posted);
      daybook.post(posted);
      excuses.note(posted);
    }
    for (const key of entries.keys())
      throw new Breach("rule 7", `the journal has ${key}, and no register shows that it posted`);
  }

  function readPaymentFiles(step: Step, { paymentFiles }: Outcome): void {
    for (const check of paymentFiles.flatMap(daybook.treasury.read)) {
      const charge = daybook.charges.paidBy(check);
      if (charge?.folio.project.number !== check.project)
        throw new Breach("rule 4", `no disbursement asked for ${describeCheck(check)}`);
      for (const watcher of watchers) watcher.paid?.(check, charge, step);
      daybook.charges.send(check, charge);
      daybook.schedule(check);
    }
  }

  return {
    daybook,
    explains: excuses.explains,
    judge(step: Step, outcome: Outcome): void {
      // The books open in the month of their first cycle. Until then a month-end has nothing to close.
      if (!hasBegun) daybook.openMonth = monthOf(step.day);
      if (!hasBegun && isFinal(step, "month-end")) return;
      hasBegun ||= step.verb === "send" || isFinal(step, "daily") || isFinal(step, "twice-daily");
      noteRelease(step, outcome);
      readRegisters(step, outcome);
      readPaymentFiles(step, outcome);
      for (const watcher of watchers) watcher.stepped?.(step, outcome);
      daybook.close(step, outcome);
    },
  };
}
