import { type Cents, type Day, fiscalYearOf, isRoutingNumber } from "@fundline/shared";
import type { Address } from "../../payees/rules/addresses.ts";
import { partKey, type Schedule } from "../../schedules/rules/schedules.ts";
import { HEADQUARTERS, LOCCS, type Office } from "../../tables/offices.ts";
import type { Check } from "./holds.ts";
import { netOf } from "./payment.ts";
import { termsOf } from "./terms.ts";

// The SF-1166 schedules that one payment run fills (PAS 6-28a).

/** What Treasury asks of a payment file, unless it grants an exception (PAS 6-28a(1)). */
export const FEWEST_ITEMS = 50;

/** The most that the card which confirms a schedule can carry. */
const LARGEST_SCHEDULE = 10n ** 13n - 1n;

export type Method = "ach" | "check";

export interface Draft {
  readonly number: string;
  readonly station: string;
  readonly method: Method;
  /** Its payment type and, for ACH, its entry class. */
  readonly terms: string;
  count: number;
  total: Cents;
  readonly parts: Map<string, Cents>;
}

export interface Drafts {
  readonly begun: Draft[];
  /** The numbers that may not be given out. */
  readonly taken: Set<string>;
}

function methodFor({ routing = "", bank_account }: Address): Method {
  return bank_account && isRoutingNumber(routing) ? "ach" : "check";
}

/** A file made for September may reach Treasury in October, so last year's numbers are left alone too. */
export function holdsItsNumber({ fiscalYear, confirmedOn }: Schedule, today: Day): boolean {
  return fiscalYear >= fiscalYearOf(today) - 1 || !confirmedOn;
}

/** People's numbers have a digit where the system's have a letter. */
function* scheduleNumbers(office: string): Iterable<string> {
  for (const series of "ABCDEFGHJKLMN") {
    for (let serial = 1; serial <= 999; serial++)
      yield `P${office}${series}${String(serial).padStart(3, "0")}`;
  }
}

/** There is one schedule for each station, method and terms, until it is full. */
function draftFor({ begun, taken }: Drafts, office: Office, payee: Address, net: Cents): Draft {
  const method = methodFor(payee);
  const { payment_type, entry_class } = termsOf(payee);
  const terms = method === "ach" ? `${payment_type} ${entry_class}` : payment_type;
  const { code, station = "" } = office;
  const current = begun.findLast(
    (draft) => draft.station === station && draft.method === method && draft.terms === terms,
  );
  if (current && current.total + net <= LARGEST_SCHEDULE) return current;
  for (const number of scheduleNumbers(code === LOCCS ? HEADQUARTERS : code)) {
    if (taken.has(number)) continue;
    const draft = { number, station, method, terms, count: 0, total: 0n, parts: new Map() };
    taken.add(number);
    begun.push(draft);
    return draft;
  }
  throw new Error(`station ${station} has no schedule number left; confirm its earlier schedules`);
}

export function addToDraft(
  drafts: Drafts,
  office: Office,
  payee: Address,
  check: Check,
  net: Cents,
): Draft {
  const draft = draftFor(drafts, office, payee, net);
  draft.count++;
  draft.total += net;
  for (const payment of check) {
    const key = partKey(payment.place);
    draft.parts.set(key, (draft.parts.get(key) ?? 0n) + netOf(payment));
  }
  return draft;
}

/** Treasury judges a number by the fiscal year in which it is sent, whatever month is open here. */
export function toSchedule({ number, method, count, parts }: Draft, today: Day): Schedule {
  return {
    number,
    fiscalYear: fiscalYearOf(today),
    kind: "disbursement",
    method,
    openedOn: today,
    count,
    parts: Object.fromEntries([...parts].map(([key, amount]) => [key, String(amount)])),
    verifiedOn: today,
  };
}
