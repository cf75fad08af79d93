import {
  addToGroup,
  type Cents,
  fiscalYearOf,
  greater,
  isRoutingNumber,
  lesser,
  magnitude,
  type Month,
  type NonEmpty,
  sum,
} from "@fundline/shared";
import { LARGEST_SYSTEM_PAYMENT } from "../input/financial-edits.ts";
import type { Tables } from "../tables/tables.ts";
import type { Address } from "./tacs/addresses.ts";
import { isDueToMerge } from "./closes/year-end.ts";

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
  readonly month: Month;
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
export function paymentsFor(rows: readonly Disbursed[], tables: Tables): Payment[] {
  const payments = new Map<string, NonEmpty<Payable>>();
  const byDocument = new Map<string, NonEmpty<Payable>>();
  for (const row of rows) {
    const grouped = tables.tacs.get(row.tac)?.rule === "disburse-in-group";
    const { document } = row;
    if (row.modifier === "R" && !grouped) {
      const earlier = byDocument.get(document) ?? [];
      shrink(
        earlier.filter((payable) => isInFundOf(row, payable.row, tables)),
        row,
      );
      continue;
    }
    if (row.schedule !== "") continue;
    const payable = { row, gross: row.modifier === "R" ? -row.amount : row.amount, fee: row.fee };
    const key = grouped ? `${row.submissionId} ${row.batch}` : `${row.seq}`;
    addToGroup(payments, key, payable);
    if (payable.gross > 0n) addToGroup(byDocument, document, payable);
  }
  return [...payments.values()];
}

/** A payment that waited while its fund was merged can only be reversed in the M account. */
function isInFundOf(reversal: Disbursed, payment: Disbursed, { funds }: Tables): boolean {
  if (reversal.fund === payment.fund) return true;
  const fund = funds.get(payment.fund);
  return (
    fund !== undefined &&
    funds.get(reversal.fund)?.year === "M" &&
    isDueToMerge(fund, fiscalYearOf(reversal.month) - 1)
  );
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

/** The edits bound each disbursement and each group, but not an offset or two groups together. */
export function fitsTreasuryFile(payment: Payment): boolean {
  const amounts = [netOf(payment), ...payment.map(({ gross }) => magnitude(gross))];
  return amounts.every((amount) => amount <= LARGEST_SYSTEM_PAYMENT);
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
