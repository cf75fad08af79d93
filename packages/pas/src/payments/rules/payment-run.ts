import { type Cents, dollars, groupBy, lesser } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import type { Place } from "../../books/rules/records.ts";
import { type Address, addressKey } from "../../payees/rules/addresses.ts";
import { keepSchedule, type Schedule } from "../../schedules/rules/schedules.ts";
import { cashToSpare, overpaidProjects } from "./cash-ceiling.ts";
import { addToDraft, type Draft, type Drafts, holdsItsNumber, toSchedule } from "./drafts.ts";
import {
  type Check,
  checksOf,
  type Hold,
  holdOn,
  netOfCheck,
  paidByHand,
  untilReleased,
} from "./holds.ts";
import { stepsFor } from "./moves.ts";
import { figuresOf, isDue, keptOf, type Payment } from "./payment.ts";
import { giveItem, homeFund, homeKey, listedPayments, takeSteps } from "./register.ts";
import { termsOf } from "./terms.ts";
import { lostSchedules } from "./restored.ts";

// The daily routine's decision: which of the payments that are due go to Treasury, and which wait.

export interface PaymentRun {
  readonly drafts: Drafts;
  /** What each fund has at Treasury that no schedule has claimed. */
  readonly cash: Map<string, Cents>;
  readonly overpaid: Map<string, Cents>;
  readonly byHand: ReadonlyMap<string, string>;
}

/** Under the two-person control, whether a check that nothing else holds may go. */
export type Gate = (check: Check, payee: Address) => "certified" | keyof typeof AT_THE_GATE;

export const AT_THE_GATE = {
  uncertified: { until: "an approver certifies its schedule", forPerson: false },
  unprepared: { until: "the next daily routine prepares its schedule", forPerson: false },
} satisfies Record<string, Hold>;

export interface Outcome {
  readonly check: Check;
  readonly hold?: Hold;
  /** Absent if it waits, or if nothing was left to send. */
  readonly draft?: Draft;
  /** As it is paid, with its program's terms where it has none of its own. */
  readonly payee?: Address;
  /** Offsets that had nothing left to be taken from. */
  readonly owed?: Cents;
}

/** A gross amount that is due. */
export interface Due {
  readonly place: Pick<Place, "fund">;
  readonly gross: Cents;
}

/** The books must hold every fund's record, every overpayment, and the duplicates on the recycle file. */
export function startRun(
  books: Books,
  due: Iterable<Due>,
  schedules: Iterable<Schedule>,
): PaymentRun {
  const cash = new Map<string, Cents>();
  for (const { place, gross } of due) {
    const key = homeFund(books.records, place.fund);
    const fund = books.records.get(key);
    cash.set(key, (cash.get(key) ?? (fund ? cashToSpare(books, fund) : 0n)) + gross);
  }
  const inUse = [...schedules].filter((schedule) => holdsItsNumber(schedule, books.today));
  const taken = [...inUse.map(({ number }) => number), ...lostSchedules(books.payments.gap)];
  return {
    drafts: { begun: [], taken: new Set(taken) },
    cash,
    overpaid: overpaidProjects(books),
    byHand: paidByHand(books),
  };
}

/** Decides some payments, given oldest first within each project, and gives each project's as it is asked for. */
export function* decidePayments(
  books: Books,
  run: PaymentRun,
  due: readonly Payment[],
  gate?: Gate,
): Iterable<Outcome[]> {
  // One project at a time, so that who gets a fund's last cash does not depend on where a page ends.
  const projects = groupBy(due, ({ place }) => addressKey(place.program, place.project));
  for (const own of projects.values()) yield decideProject(books, run, own, gate);
}

function decideProject(
  books: Books,
  run: PaymentRun,
  due: readonly Payment[],
  gate?: Gate,
): Outcome[] {
  const outcomes: Outcome[] = [];
  const sound: Check[] = [];
  for (const check of checksOf(due)) {
    const net = netOfCheck(check);
    const hold = net > 0n && holdOn(check, books, run.byHand);
    if (hold) outcomes.push({ check, hold });
    else if (net >= 0n) sound.push(check);
    else outcomes.push(forgoOffsets(books, run, check, -net));
  }

  const cover = coverFor(books, run, due.filter(isDue));
  // An overpayment of just one check's amount is most likely that check's own reversal, mistyped.
  const suspect = (check: Check) =>
    run.overpaid.get(homeKey(books.records, check[0].place)) === grossOf(check);
  let waiting = run.overpaid.size > 0 ? lastOf(sound, suspect) : sound;
  // An offset that goes makes room, so what was passed over is looked at again.
  for (let before = Infinity; waiting.length < before;) {
    before = waiting.length;
    waiting = waiting.filter((check) => {
      if (lackOfCash(books, run, cover, check)) return true;
      outcomes.push(
        (gate && stopAt(gate, books, run, cover, check)) ?? send(books, run, cover, check),
      );
      return false;
    });
  }
  for (const check of waiting) outcomes.push({ check, hold: lackOfCash(books, run, cover, check) });
  return outcomes;
}

function lastOf(checks: readonly Check[], test: (check: Check) => boolean): Check[] {
  return [...checks.filter((check) => !test(check)), ...checks.filter(test)];
}

function grossOf(check: Check): Cents {
  return check.reduce((total, payment) => total + figuresOf(payment).gross, 0n);
}

function add(totals: Map<string, Cents>, key: string, amount: Cents): void {
  totals.set(key, (totals.get(key) ?? 0n) + amount);
}

/** What may still be sent to each project that could be overpaid, without passing its disbursements. */
function coverFor({ records }: Books, run: PaymentRun, due: readonly Payment[]) {
  const cover = new Map<string, Cents>();
  if (run.overpaid.size === 0 && due.every(({ amount }) => amount > 0n)) return cover;
  for (const payment of due) {
    const key = homeKey(records, payment.place);
    if (!cover.has(key)) cover.set(key, -(run.overpaid.get(key) ?? 0n));
    add(cover, key, figuresOf(payment).gross);
  }
  return cover;
}

function sharesOf(check: Check, keyOf: (place: Place) => string): Map<string, Cents> {
  const shares = new Map<string, Cents>();
  for (const payment of check) add(shares, keyOf(payment.place), figuresOf(payment).gross);
  return shares;
}

function lackOfCash(
  { records }: Books,
  run: PaymentRun,
  cover: ReadonlyMap<string, Cents>,
  check: Check,
): Hold | undefined {
  if (cover.size > 0) {
    for (const [project, gross] of sharesOf(check, (place) => homeKey(records, place))) {
      if (gross <= 0n || gross <= (cover.get(project) ?? 0n)) continue;
      const overpaid = run.overpaid.get(project) ?? 0n;
      if (overpaid <= 0n)
        return { until: "the offset that it has to bear is taken", forPerson: false };
      const doubt = `${dollars(overpaid)} was reversed on the project and brought no cash back, and a release pays that much less`;
      return untilReleased(check.find(({ amount }) => amount > 0n) ?? check[0], doubt);
    }
  }
  for (const [fund, gross] of sharesOf(check, (place) => homeFund(records, place.fund))) {
    const cash = run.cash.get(fund) ?? 0n;
    if (gross > 0n && gross > cash)
      return {
        until: `fund ${fund} has the cash: Treasury holds ${dollars(cash > 0n ? cash : 0n)} of it`,
        forPerson: false,
      };
  }
  return undefined;
}

/** The last payee as it is paid. A project's payments are decided together, and share it. */
let last:
  | { readonly tables: Books["tables"]; readonly filed: Address; readonly payee: Address }
  | undefined;

function payeeAt(books: Books, { program, project }: Place): Address | undefined {
  const filed = books.addresses.get(addressKey(program, project))?.primary;
  if (!filed) return undefined;
  if (last?.filed !== filed || last.tables !== books.tables)
    last = {
      tables: books.tables,
      filed,
      payee: Object.assign({}, filed, termsOf(filed, books.tables.programs.get(program))),
    };
  return last.payee;
}

/** A check that waits for an approver keeps its cash, but its offsets make no room until it goes. */
function stopAt(
  gate: Gate,
  books: Books,
  run: PaymentRun,
  cover: Map<string, Cents>,
  check: Check,
): Outcome | undefined {
  const payee = payeeAt(books, check[0].place);
  const answer = payee && netOfCheck(check) > 0n ? gate(check, payee) : "certified";
  if (answer === "certified") return undefined;
  if (answer === "uncertified") {
    for (const [fund, gross] of sharesOf(check, (place) => homeFund(books.records, place.fund)))
      if (gross > 0n) add(run.cash, fund, -gross);
    for (const [project, gross] of sharesOf(check, (place) => homeKey(books.records, place)))
      if (gross > 0n && cover.size > 0) add(cover, project, -gross);
  }
  return { check, hold: AT_THE_GATE[answer] };
}

function send(books: Books, run: PaymentRun, cover: Map<string, Cents>, check: Check): Outcome {
  const [{ id, place, batch }] = check;
  const net = netOfCheck(check);
  const payee = payeeAt(books, place);
  const office = books.tables.offices.get(batch.charAt(0));
  const draft =
    net > 0n && payee && office ? addToDraft(run.drafts, office, payee, check, net) : undefined;
  for (const payment of check) {
    const figures = figuresOf(payment);
    add(run.cash, homeFund(books.records, payment.place.fund), -figures.gross);
    if (cover.size > 0) add(cover, homeKey(books.records, payment.place), -figures.gross);
    giveItem(books.payments, payment, {
      check: id,
      schedule: draft?.number ?? "",
      kept: keptOf(payment, figures),
      scheduledOn: books.today,
    });
  }
  return { check, draft, payee };
}

/** A reversal has left a group's offsets above its payments. The rest is an overpayment like any other. */
function forgoOffsets(books: Books, run: PaymentRun, check: Check, owed: Cents): Outcome {
  let left = owed;
  for (const payment of check) {
    const amount = lesser(left, -figuresOf(payment).gross);
    if (amount <= 0n) continue;
    const cause = { seq: books.lastSeq, schedule: "" };
    takeSteps(books, stepsFor(payment, { kind: "forgo", amount }), cause);
    add(run.overpaid, homeKey(books.records, payment.place), amount);
    left -= amount;
  }
  return { ...send(books, run, new Map(), check), owed };
}

export function endRun(books: Books, { drafts }: PaymentRun): Schedule[] {
  const schedules = drafts.begun.map((draft) => toSchedule(draft, books.today));
  for (const schedule of schedules) keepSchedule(books, schedule);
  return schedules;
}

/** The whole run, on books that are all in memory. */
export function payAllDue(books: Books): Outcome[] {
  const due = [...listedPayments(books.payments)].filter(isDue).toSorted(byProject);
  const amounts = due.map((payment) => ({ place: payment.place, gross: figuresOf(payment).gross }));
  const run = startRun(books, amounts, books.schedules.values());
  const outcomes = [...decidePayments(books, run, due)].flat();
  endRun(books, run);
  return outcomes;
}

function byProject({ place: a, id }: Payment, { place: b, id: other }: Payment): number {
  if (a.project !== b.project) return a.project < b.project ? -1 : 1;
  return a.program === b.program ? id - other : a.program < b.program ? -1 : 1;
}
