import { type Cents, dollars, sum } from "@fundline/shared";
import { Breach } from "../oracle/breach.ts";
import { type Check, readPaymentFile } from "./payment-file.ts";

export type Treasury = ReturnType<typeof openTreasury>;

/**
 * It pays whatever a payment file asks. Warrants, deposits and what is paid by hand reach it on
 * paper, through `credit`.
 */
export function openTreasury() {
  const cash = new Map<string, Cents>();
  const mergedInto = new Map<string, string>();
  const issued = new Map<string, Check>();
  /** By number: the totals of the schedules in the files. */
  const schedules = new Map<string, Cents>();

  const accountOf = (fund: string) => mergedInto.get(fund) ?? fund;
  const cashOf = (fund: string) => cash.get(accountOf(fund)) ?? 0n;
  const credit = (fund: string, amount: Cents) =>
    void cash.set(accountOf(fund), cashOf(fund) + amount);

  function pay(check: Check): void {
    if (issued.has(check.id)) throw new Breach("rule 2", `payment ${check.id} is in two files`);
    if (check.amount <= 0n || sum(check.shares.map(({ amount }) => amount)) !== check.amount)
      throw new Breach("Treasury", `the funds do not add up to ${describeCheck(check)}`);
    issued.set(check.id, check);
    for (const { fund, amount } of check.shares) credit(fund, -amount);
    schedules.set(check.schedule, (schedules.get(check.schedule) ?? 0n) + check.amount);
  }

  return {
    issued: issued as ReadonlyMap<string, Check>,
    accountOf,
    cashOf,
    credit,
    totalOf: (schedule: string) => schedules.get(schedule),

    read(file: string): Check[] {
      const { checks, statedTotal } = readPaymentFile(file);
      if (sum(checks.map(({ amount }) => amount)) !== statedTotal)
        throw new Breach("Treasury", `a file's payments are not its ${dollars(statedTotal)}`);
      for (const { schedule } of checks) schedules.delete(schedule);
      for (const check of checks) pay(check);
      return checks;
    },

    merge(fund: string, into: string): void {
      if (mergedInto.has(fund)) return;
      credit(into, cashOf(fund));
      mergedInto.set(fund, into);
    },
  };
}

export function describeCheck({ id, amount, project }: Check): string {
  return `payment ${id}, of ${dollars(amount)} to ${project}`;
}
