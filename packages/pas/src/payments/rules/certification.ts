import { type Cents, counted, dollars, sum } from "@fundline/shared";
import { type Address, describeChanges } from "../../payees/rules/addresses.ts";

// What an approver is asked to certify.

/** One check or credit that nothing but its certification holds. */
export interface Prepared {
  /** Its payments. The first numbers it. */
  readonly ids: readonly number[];
  readonly office: string;
  readonly station: string;
  readonly what: string;
  readonly net: Cents;
  readonly payee: Address;
  /** As its project was last paid, if it ever was. */
  readonly lastPaid: Address | undefined;
  readonly enteredBy: readonly string[];
  readonly needs: number;
  /** Of all that would be sent, and of who had a hand in it. */
  readonly digest: string;
}

const LARGEST_SHOWN = 5;

export function describePrepared({ ids, net, payee, what }: Prepared): string {
  const account = payee.bank_account ? `account ending ${payee.bank_account.slice(-4)}` : "check";
  return `payment ${ids[0]}: ${dollars(net)} to ${payee.name} (${account}), ${what}`;
}

/** Payments that the same approvers may certify share a schedule. */
export function scheduleKey(prepared: Prepared, approvers: ReadonlySet<string>): string {
  const { office, station, needs, enteredBy } = prepared;
  return [
    office,
    station,
    needs,
    ...enteredBy.filter((name) => approvers.has(name)).toSorted(),
  ].join(" ");
}

export function showSchedule(own: readonly Prepared[]): { summary: string; details: string[] } {
  const total = dollars(sum(own.map(({ net }) => net)));
  const largest = own.toSorted((a, b) => Number(b.net - a.net)).slice(0, LARGEST_SHOWN);
  return {
    summary: `${counted(own.length, "payment")} for ${total}, from station ${own[0]?.station}`,
    details: [
      ...largest.map((each) => `Largest: ${describePrepared(each)}`),
      ...own.flatMap((each) => {
        if (!each.lastPaid) return `First to this payee: ${describePrepared(each)}`;
        const changes = describeChanges(each.lastPaid, each.payee);
        return changes.length > 0
          ? `Changed since last paid: ${describePrepared(each)}. ${changes.join("; ")}`
          : [];
      }),
    ],
  };
}
