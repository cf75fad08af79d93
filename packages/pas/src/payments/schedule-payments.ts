import { copyInto, copyText, type RoutineResult, select, type Writing } from "@fundline/platform";
import { type Cents, counted, dollars, fiscalYearOf } from "@fundline/shared";
import type { Books } from "../rules/books.ts";
import {
  FEWEST_ITEMS,
  fitsTreasuryFile,
  methodFor,
  netOf,
  type Payment,
  scheduleNumbers,
} from "../rules/payments.ts";
import { type Address, addressKey } from "../rules/tacs/addresses.ts";
import { keepSchedule, partKey, type Schedule, totalOf } from "../rules/tacs/schedules.ts";
import { loadAddresses } from "../store/addresses.ts";
import { openBooks, writeBooks } from "../store/books.ts";
import { lastCommit } from "../store/journal.ts";
import { HEADQUARTERS, LOCCS } from "../tables/offices.ts";
import type { Tables } from "../tables/tables.ts";
import { forTreasury } from "./treasury-text.ts";
import { asTheyStand, unscheduledPayments } from "./unscheduled.ts";

/** The fifteen digits of a schedule's total in Treasury's file. */
const LARGEST_SCHEDULE = 10n ** 15n - 1n;

const PAYMENT_COLUMNS = [
  "seq",
  "turn",
  "payment_id",
  "schedule",
  "station",
  "method",
  "fund",
  "region",
  "gross",
  "fee",
  "payee",
];

interface Draft {
  readonly number: string;
  readonly station: string;
  readonly method: "ach" | "check";
  count: number;
  total: Cents;
  readonly parts: Map<string, Cents>;
}

/** Puts every system-paid disbursement that is waiting on an SF-1166 schedule (PAS 6-28a). */
export async function schedulePayments(
  writing: Writing,
  tables: Tables,
): Promise<RoutineResult & { stations: string[] }> {
  const { tx, submission } = writing;
  const books = await openBooks(writing, tables);
  const draftFor = await scheduleBook(writing, books);
  const drafts = new Set<Draft>();
  const warnings = new Set<string>();
  let through = (await lastCommit(tx))?.last_seq ?? 0n;

  for await (const payments of unscheduledPayments(tx, tables, asTheyStand(submission.turn))) {
    books.addresses.clear();
    books.payees.clear();
    await loadAddresses(tx, books, [...new Set(payments.map(([{ row }]) => row.project))], true);
    const lines: string[] = [];
    const held = heldProjects(books, payments);
    for (const payment of payments) {
      const [{ row }] = payment;
      const obstacle = held.get(addressKey(row.program, row.project));
      if (obstacle) {
        warnings.add(`${row.program} ${row.project} is not paid until ${obstacle}`);
        if (row.seq <= through) through = row.seq - 1n;
        continue;
      }
      const net = netOf(payment);
      const payee = payeeOf(books, payment);
      const draft =
        net > 0n && payee ? draftFor(row.batch.charAt(0), methodFor(payee), net) : undefined;
      if (net < 0n)
        warnings.add(
          `${row.program} ${row.project} owes ${dollars(-net)}: a reversal left nothing to take its offset from`,
        );
      if (draft && payee) {
        const { shortened } = forTreasury(payee, draft.method);
        if (shortened.length > 0)
          warnings.add(
            `the ${shortened.join(" and ")} for ${row.program} ${row.project} was shortened to fit Treasury's file`,
          );
        drafts.add(addTo(draft, payment));
      }
      const stored = copyText(JSON.stringify(payee ?? {}));
      for (const {
        row: { seq, fund, region },
        gross,
        fee,
      } of payment) {
        lines.push(
          `${[seq, submission.turn, row.seq, draft?.number ?? "", draft?.station ?? "", draft?.method ?? "none", fund, region, gross, fee, stored].join("\t")}\n`,
        );
      }
    }
    await copyInto(tx, "pas.payment", PAYMENT_COLUMNS, [lines.join("")]);
  }

  const schedules = [...drafts].map((draft) => toSchedule(draft, books));
  for (const schedule of schedules) keepSchedule(books, schedule);
  await writeBooks(writing, books);
  await tx.query("insert into pas.payment_mark values ($1, $2)", [submission.turn, through]);

  const stations = [...new Set([...drafts].map(({ station }) => station))];
  for (const station of stations) {
    const items = [...drafts].reduce(
      (count, draft) => count + (draft.station === station ? draft.count : 0),
      0,
    );
    if (items < FEWEST_ITEMS)
      warnings.add(
        `station ${station} has ${counted(items, "payment")}; Treasury asks for at least ${FEWEST_ITEMS} items, or an exception`,
      );
  }
  const notes = schedules.map(
    (schedule) =>
      `Schedule ${schedule.number}: ${schedule.count.toLocaleString("en-US")} by ${schedule.method === "ach" ? "ACH" : "check"} for ${dollars(totalOf(schedule))}.`,
  );
  return {
    notes: notes.length > 0 ? notes : ["No payment was due."],
    warnings: firstFew([...warnings]),
    stations,
  };
}

/**
 * What each project is waiting for. All of its payments wait together, for a reversal that had
 * withdrawn one of them today would otherwise be set against another tomorrow.
 */
function heldProjects(books: Books, payments: readonly Payment[]): Map<string, string> {
  const held = new Map<string, string>();
  for (const payment of payments) {
    const [{ row }] = payment;
    const obstacle = netOf(payment) > 0n && obstacleTo(books, payment);
    if (obstacle) held.set(addressKey(row.program, row.project), obstacle);
  }
  return held;
}

function obstacleTo(books: Books, payment: Payment): string | undefined {
  const [{ row }] = payment;
  if (!payeeOf(books, payment)) return "it has a name and address again";
  if (!books.tables.offices.get(row.batch.charAt(0))?.station)
    return "its office has a disbursing station";
  return fitsTreasuryFile(payment)
    ? undefined
    : `its groups in batch ${row.batch}, which are too large for Treasury's file, are reversed`;
}

function firstFew(warnings: readonly string[], most = 20): readonly string[] {
  return warnings.length <= most
    ? warnings
    : [
        ...warnings.slice(0, most - 2),
        `and ${warnings.length - most + 1} more like these`,
        ...warnings.slice(-1),
      ];
}

/** The payee as it stands now, so that a correction made since the disbursement posted is used. */
function payeeOf({ payees, addresses }: Books, [{ row }]: Payment): Address | undefined {
  const key = addressKey(row.program, row.project);
  return payees.get(key) === "" || payees.get(key) === row.region
    ? addresses.get(key)?.primary
    : undefined;
}

/** Gives the schedule that a payment goes on: one for each station and method, until it is full. */
async function scheduleBook({ tx }: Writing, { tables, today }: Books) {
  // A file made for September may reach Treasury in October, so last year's numbers are left alone too.
  const taken = await select<{ number: string }>(
    tx,
    `select number from (select distinct on (number) * from pas.schedule order by number, fiscal_year desc, id desc) latest
     where fiscal_year >= $1 or record->>'confirmedOn' is null`,
    [fiscalYearOf(today) - 1],
  );
  const used = new Set(taken.map(({ number }) => number));
  const open = new Map<string, Draft>();

  return (sender: string, method: Draft["method"], net: Cents): Draft | undefined => {
    const station = tables.offices.get(sender)?.station;
    if (!station) return undefined;
    const current = open.get(station + method);
    if (current && current.total + net <= LARGEST_SCHEDULE) return current;
    for (const number of scheduleNumbers(sender === LOCCS ? HEADQUARTERS : sender)) {
      if (used.has(number)) continue;
      const draft = { number, station, method, count: 0, total: 0n, parts: new Map() };
      used.add(number);
      open.set(station + method, draft);
      return draft;
    }
    throw new Error(
      `station ${station} has no schedule number left; confirm its earlier schedules`,
    );
  };
}

function addTo(draft: Draft, payment: Payment): Draft {
  draft.count++;
  draft.total += netOf(payment);
  for (const { row, gross, fee } of payment)
    draft.parts.set(partKey(row), (draft.parts.get(partKey(row)) ?? 0n) + gross - fee);
  return draft;
}

/** Treasury judges a number by the fiscal year in which it is sent, whatever month is open here. */
function toSchedule({ number, method, count, parts }: Draft, { today }: Books): Schedule {
  const amounts = Object.fromEntries([...parts].map(([key, amount]) => [key, String(amount)]));
  return {
    number,
    fiscalYear: fiscalYearOf(today),
    kind: "disbursement",
    method,
    openedOn: today,
    count,
    parts: amounts,
    verifiedOn: today,
  };
}
