import { type Cents, greater, isRoutingNumber, lesser, sum } from "@fundline/shared";
import type { Tables } from "../tables/tables.ts";
import type { Address } from "./addresses.ts";

/** What Treasury asks of a payment file, unless it grants an exception (PAS 6-28a(1)). */
export const FEWEST_ITEMS = 50;

/** A journal row that is a system payment, or may reverse one. */
export interface Disbursed {
  readonly seq: bigint;
  readonly submissionId: number;
  readonly batch: string;
  readonly tac: string;
  readonly modifier: string;
  readonly fund: string;
  readonly region: string;
  readonly program: string;
  readonly project: string;
  readonly document: string;
  readonly schedule: string;
  readonly amount: Cents;
  readonly fee: Cents;
}

/** What is left to pay of one disbursement. */
export interface Payable {
  readonly row: Disbursed;
  gross: Cents;
  fee: Cents;
}

/** One check or credit: a disbursement, or a group of them. */
export type Payment = readonly [Payable, ...Payable[]];

export function netOf(payment: readonly Payable[]): Cents {
  return sum(payment.map(({ gross, fee }) => gross - fee));
}

/**
 * The payments that one project's unscheduled rows call for, given in journal order. A reversal
 * shrinks the earlier payments with its document: one of the same amount if there is one, or else
 * the latest first.
 */
export function paymentsFor(rows: readonly Disbursed[], { tacs }: Tables): Payment[] {
  const payments = new Map<string, [Payable, ...Payable[]]>();
  const byDocument = new Map<string, Payable[]>();
  for (const row of rows) {
    const grouped = tacs.get(row.tac)?.rule === "disburse-in-group";
    const document = `${row.fund} ${row.document}`;
    if (row.modifier === "R" && !grouped) {
      shrink(byDocument.get(document) ?? [], row);
      continue;
    }
    if (row.schedule !== "") continue;
    const payable = { row, gross: row.modifier === "R" ? -row.amount : row.amount, fee: row.fee };
    const key = grouped ? `${row.submissionId} ${row.batch}` : `${row.seq}`;
    payments.set(key, [...(payments.get(key) ?? []), payable] as [Payable, ...Payable[]]);
    if (payable.gross > 0n)
      byDocument.set(document, [...(byDocument.get(document) ?? []), payable]);
  }
  return [...payments.values()];
}

function shrink(earlier: readonly Payable[], reversal: Disbursed): void {
  const latestFirst = earlier.toReversed();
  let [amount, fee] = [reversal.amount, -reversal.fee];
  for (const payable of [...latestFirst.filter(({ gross }) => gross === amount), ...latestFirst]) {
    const [less, lessFee] = [lesser(amount, payable.gross), lesser(fee, payable.fee)];
    if (less === 0n) continue;
    payable.gross -= less;
    payable.fee = lesser(greater(payable.fee - lessFee, 0n), payable.gross);
    amount -= less;
    fee -= lessFee;
  }
}

export function methodFor({ routing = "", bank_account }: Address): "ach" | "check" {
  return bank_account && isRoutingNumber(routing) ? "ach" : "check";
}

/** The SF-1166 numbers that the system may give out for an office, in order. People's start with a digit. */
export function* scheduleNumbers(office: string): Iterable<string> {
  for (const series of "ABCDEFGHJKLMN") {
    for (let serial = 1; serial <= 999; serial++)
      yield `P${office}${series}${String(serial).padStart(3, "0")}`;
  }
}
