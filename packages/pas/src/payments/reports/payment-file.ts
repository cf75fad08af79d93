import {
  type Agency,
  type Cents,
  digits,
  type Field,
  type FieldValue,
  type Layout,
  magnitude,
  sum,
  text,
  writeRecord,
} from "@fundline/shared";
import type { Address } from "../../payees/rules/addresses.ts";
import type { Fund } from "../../tables/appropriations.ts";
import { agencyOf } from "../../tables/tables.ts";
import { termsOf } from "../rules/terms.ts";
import { forTreasury, inputSystemOf } from "./treasury-text.ts";

// Treasury's Standard Payment Request, version 5.0.2. Its specification gives a start and a length.

const RECORD_LENGTH = 850;

const alpha = (start: number, length: number): Field => text(start, start + length - 1);
const numeric = (start: number, length: number): Field => digits(start, start + length - 1);

const ACCOUNT_WIDTH = 16;

const PAYMENT = {
  account: alpha(3, ACCOUNT_WIDTH),
  amount: numeric(19, 10),
  offset: alpha(30, 1),
  payee: alpha(31, 35),
  line1: alpha(66, 35),
  line2: alpha(101, 35),
};

const PAYMENT_FILE_RECORDS = {
  H: { system: alpha(3, 40), version: alpha(43, 3) },
  "01": {
    number: alpha(7, 14),
    paymentType: alpha(21, 25),
    entryClass: alpha(46, 3),
    station: numeric(49, 8),
  },
  "02": {
    ...PAYMENT,
    city: alpha(136, 27),
    state: alpha(173, 2),
    zip: alpha(175, 5),
    zipExtension: alpha(180, 5),
    routing: numeric(187, 9),
    bankAccount: alpha(196, 17),
    transactionCode: numeric(213, 2),
    paymentId: alpha(259, 20),
    tin: alpha(379, 9),
    tinKind: alpha(388, 1),
    line3: alpha(400, 35),
    line4: alpha(435, 35),
  },
  "11": { number: alpha(3, 14), paymentType: alpha(17, 25), station: numeric(42, 8) },
  "12": {
    ...PAYMENT,
    line3: alpha(136, 35),
    line4: alpha(171, 35),
    city: alpha(206, 27),
    state: alpha(243, 2),
    zip: alpha(245, 5),
    zipExtension: alpha(250, 5),
    paymentId: alpha(469, 20),
    tin: alpha(639, 9),
    tinKind: alpha(698, 1),
  },
  G: {
    paymentId: alpha(3, 20),
    allocation: alpha(25, 3),
    agency: alpha(28, 3),
    firstYear: alpha(31, 4),
    lastYear: alpha(35, 4),
    availability: alpha(39, 1),
    main: alpha(40, 4),
    sub: alpha(44, 3),
    eventType: alpha(47, 8),
    amount: numeric(55, 10),
    credit: alpha(65, 1),
  },
  T: { payments: numeric(13, 8), amount: numeric(24, 15) },
  E: { records: numeric(3, 18), payments: numeric(21, 18), amount: numeric(39, 18) },
} satisfies Record<string, Layout>;

type Records = typeof PAYMENT_FILE_RECORDS;

export function record<Code extends keyof Records>(
  code: Code,
  values: Partial<Record<keyof Records[Code], FieldValue>>,
): string {
  const layout: Layout = PAYMENT_FILE_RECORDS[code];
  return `${writeRecord<string>(layout, values, RECORD_LENGTH, code)}\n`;
}

export interface FiledPayment {
  readonly id: bigint;
  readonly schedule: string;
  readonly station: string;
  readonly method: "ach" | "check";
  readonly project: string;
  readonly payee: Address;
  /** What each fund gives to the payment; negative for an offset. */
  readonly shares: readonly { readonly fund: Fund; readonly amount: Cents }[];
}

function scheduleHeader({ schedule, station, method, payee }: FiledPayment): string {
  const { payment_type: paymentType, entry_class: entryClass } = termsOf(payee);
  const shared = { number: schedule.padStart(14, "0"), paymentType, station };
  return method === "ach" ? record("01", { ...shared, entryClass }) : record("11", shared);
}

const TIN_KINDS: Readonly<Record<string, string>> = { SSN: "1", EIN: "2", ITIN: "3" };

/** An ACH payment's address is for the letter that Treasury sends if it takes a debt out. */
function paymentRecord({ id, method, project, payee }: FiledPayment, amount: Cents): string {
  const {
    name,
    lines: [line1, line2, line3, line4],
    city,
  } = forTreasury(payee, method);
  const { tin, tin_kind = "EIN" } = payee;
  const { offset } = termsOf(payee);
  const zip = payee.zip?.replace("-", "") ?? "";
  const isAch = method === "ach";
  return record(isAch ? "02" : "12", {
    // Cut short, a number could be another project's.
    account: project.length > ACCOUNT_WIDTH ? `${id}` : project,
    amount,
    offset: offset && (offset === "yes" ? "1" : "0"),
    payee: name,
    line1,
    line2,
    line3,
    line4,
    city,
    state: payee.state,
    zip: zip.slice(0, 5),
    zipExtension: zip.slice(5),
    paymentId: `${id}`,
    tin: tin?.replaceAll("-", ""),
    tinKind: tin && (TIN_KINDS[tin_kind] ?? tin_kind),
    // A check's record has no place for these.
    routing: payee.routing,
    bankAccount: payee.bank_account,
    transactionCode: payee.account_type?.startsWith("S") ? 32 : 22,
  } as Record<string, FieldValue>);
}

function appropriationRecords({ id, station, shares }: FiledPayment): string[] {
  return shares
    .filter(({ amount }) => amount !== 0n)
    .map(({ fund: { symbol, hasSymbol }, amount }) =>
      record("G", {
        paymentId: `${id}`,
        allocation: symbol.allocation,
        agency: hasSymbol ? symbol.agency : agencyOf(station),
        firstYear: symbol.firstYear,
        lastYear: symbol.lastYear,
        availability: symbol.availability,
        main: symbol.main,
        sub: symbol.sub,
        eventType: amount < 0n ? "COLL" : "DISB",
        amount: magnitude(amount),
        credit: amount < 0n ? "1" : "0",
      }),
    );
}

/** The file for payments in schedule order, with ACH payments in routing-number order. A figure that does not fit is an error. */
export async function* paymentFile(
  pages: AsyncIterable<readonly FiledPayment[]> | Iterable<readonly FiledPayment[]>,
  agency: Partial<Agency> = {},
): AsyncIterable<string> {
  const file = { records: 2, payments: 0, amount: 0n };
  let open: { schedule: string; payments: number; amount: Cents } | undefined;
  const trailer = () =>
    open ? [record("T", { payments: open.payments, amount: open.amount })] : [];

  yield record("H", { system: inputSystemOf(agency), version: "502" });
  for await (const page of pages) {
    const records: string[] = [];
    for (const payment of page) {
      if (open?.schedule !== payment.schedule) {
        records.push(...trailer(), scheduleHeader(payment));
        open = { schedule: payment.schedule, payments: 0, amount: 0n };
      }
      const amount = sum(payment.shares.map((share) => share.amount));
      records.push(paymentRecord(payment, amount), ...appropriationRecords(payment));
      for (const total of [open, file]) {
        total.payments++;
        total.amount += amount;
      }
    }
    file.records += records.length;
    yield records.join("");
  }
  const last = trailer();
  yield last.join("") + record("E", { ...file, records: file.records + last.length });
}
