import {
  awaitsReceipts,
  copyInto,
  copyText,
  insertRows,
  type RoutineResult,
  setAsideWarnings,
  type Writing,
} from "@fundline/platform";
import { counted, dollars, sum } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import { openBooks, type Update, writeBooks } from "../../books/store/books.ts";
import { ROWS_A_BLOCK } from "../../books/store/journal.ts";
import { adopt, readProjects } from "../../books/store/records.ts";
import { loadAddresses } from "../../payees/store/addresses.ts";
import { totalOf } from "../../schedules/rules/schedules.ts";
import { readSchedules } from "../../schedules/store/schedules.ts";
import { HEADQUARTERS, HUDS_STATION } from "../../tables/offices.ts";
import { spellSymbol } from "../../tables/symbols.ts";
import type { Tables } from "../../tables/tables.ts";
import { forTreasury } from "../reports/treasury-text.ts";
import type { Prepared } from "../rules/certification.ts";
import { type Draft, FEWEST_ITEMS } from "../rules/drafts.ts";
import {
  AT_THE_GATE,
  decidePayments,
  endRun,
  type Outcome,
  startRun,
} from "../rules/payment-run.ts";
import { figuresOf, type Payment } from "../rules/payment.ts";
import { homeFund, type PaymentRegister, registerAfter } from "../rules/register.ts";
import { askToCertify, type Certifying, DAILY, gateFor } from "./certification.ts";
import { closedSinceRun, lateOn } from "./closed-funds.ts";
import { dueByFund, type DuePage, duePayments, loadCeilings } from "./due.ts";
import { alertToOldPayments } from "./old-payments.ts";
import { loadPayments, writePayments } from "./register.ts";
import { readGap } from "./restored.ts";

const LARGE_RUN = 20_000n;

/** Puts each payment that is due on an SF-1166 schedule, or says why it waits (PAS 6-28a). */
export async function schedulePayments(
  writing: Update,
  tables: Tables,
  certifying: Certifying = DAILY,
): Promise<RoutineResult & { stations: string[]; sent: number; waiting: string[] }> {
  const { tx, submission } = writing;
  const books = await openBooks(writing, tables);
  await loadCeilings(tx, books);
  books.payments.gap = await readGap(tx, await awaitsReceipts(tx, writing.settings));
  books.payments.lateOn = await lateOn(writing);
  const run = startRun(books, await dueByFund(tx), await readSchedules(tx));
  const warnings = new Set<string>();
  const withoutTin = new Set<string>();
  const note = (outcome: Outcome) => {
    const [{ place }] = outcome.check;
    for (const warning of warningsOn(outcome)) warnings.add(warning);
    if (outcome.draft && !outcome.payee?.tin) withoutTin.add(`${place.program} ${place.project}`);
  };

  const prepared: Prepared[] = [];
  // A decision on a schedule sends nothing else, even if the control has since been switched off.
  const isGated = tables.agency.controls.has("two-person") || certifying !== DAILY;

  let earlier: PaymentRegister | undefined;
  for await (const read of duePayments(tx)) {
    const { page, due } = await booksFor(writing, books, read, registerAfter(earlier));
    earlier = page.payments;
    const gate = isGated ? await gateFor(writing, page, due, certifying, prepared) : undefined;
    await writeOutcomes(writing, decidePayments(page, run, due, gate), note);
    await writePayments(writing, page);
  }

  // Until its statistics have the run, Postgres would look its items up one by one in what follows.
  if (sum(run.drafts.begun.map(({ count }) => BigInt(count))) >= LARGE_RUN)
    await tx.query("analyze (skip_locked) pas.schedule_item (seq, turn, schedule, station)");
  const waiting = await askToCertify(writing, prepared);
  const schedules = endRun(books, run);
  await writeBooks(writing, books);
  await tx.query("insert into pas.payment_mark values ($1, $2, true)", [
    submission.turn,
    books.lastSeq,
  ]);

  const stations = [...new Set(run.drafts.begun.map(({ station }) => station))];
  const funds = fundsOf(run.drafts.begun);
  const notes = schedules.map(
    (schedule) =>
      `Schedule ${schedule.number}: ${schedule.count.toLocaleString("en-US")} by ${schedule.method === "ach" ? "ACH" : "check"} for ${dollars(totalOf(schedule))}.`,
  );
  notes.push(...waiting);
  return {
    sent: schedules.reduce((count, schedule) => count + schedule.count, 0),
    waiting,
    notes:
      notes.length > 0
        ? notes
        : [warnings.size > 0 ? "No payment was scheduled." : "No payment was due."],
    warnings: [
      ...(await setAsideWarnings(tx, [submission.system, null])),
      ...closedSinceRun(writing, funds, tables),
      ...(await alertToOldPayments(writing)),
      ...stationUntold(tables),
      ...firstFew([...warnings]),
      ...doubtfulFunds(funds, tables),
      ...lackOfTins([...withoutTin]),
      ...stations.flatMap((station) => tooFew(station, run.drafts.begun)),
    ],
    stations,
  };
}

/** The books with one page's payments, their twins, their projects and their payees as they now stand. */
async function booksFor(
  { tx }: Writing,
  books: Books,
  { due, withKin }: DuePage,
  payments: PaymentRegister,
) {
  const { gap, changedFiles, struck } = books.payments;
  const page: Books = {
    ...books,
    records: new Map(books.records),
    payments: { ...payments, gap, changedFiles, struck, lateOn: books.payments.lateOn },
    addresses: new Map(),
    payees: new Map(),
  };
  const projects = [...new Set(due.map(({ place }) => place.project))];
  const funds = new Set(due.map(({ place }) => homeFund(books.records, place.fund)));
  adopt(page.records, await readProjects(tx, [...funds], projects));
  await loadAddresses(tx, page, projects, true);
  const documents = withKin.map(({ place, document }) => [place.project, document] as const);
  return { page, due: await loadPayments(tx, payments, { documents, known: due }) };
}

const ITEM_COLUMNS =
  "seq turn payment_id schedule station method fund region gross fee payee".split(" ");

/** Postgres stores each block of items while the next projects are decided. */
async function writeOutcomes(
  { tx, submission: { turn } }: Writing,
  projects: Iterable<readonly Outcome[]>,
  note: (outcome: Outcome) => void,
): Promise<void> {
  const holds: object[] = [];
  function* items(): Iterable<string> {
    const lines: string[] = [];
    let last = { payee: undefined as Outcome["payee"], stored: "{}" };
    for (const outcomes of projects) {
      for (const outcome of outcomes) {
        note(outcome);
        const { check, hold, draft, payee } = outcome;
        if (payee !== last.payee) last = { payee, stored: copyText(JSON.stringify(payee ?? {})) };
        for (const payment of check) {
          if (!hold) lines.push(itemLine(turn, payment, draft, last.stored));
          else
            holds.push({
              turn,
              payment: payment.id,
              until: hold.until,
              for_person: hold.forPerson,
            });
        }
      }
      if (lines.length >= ROWS_A_BLOCK) yield lines.splice(0).join("");
    }
    if (lines.length > 0) yield lines.join("");
  }
  await copyInto(tx, "pas.schedule_item", ITEM_COLUMNS, items());
  await insertRows(tx, "pas.payment_hold", holds);
}

function itemLine(turn: number, payment: Payment, draft: Draft | undefined, payee: string): string {
  const { id, place, item } = payment;
  const { number = "", station = "", method = "none" } = draft ?? {};
  const { gross } = figuresOf(payment);
  return `${[id, turn, item?.check, number, station, method, place.fund, place.region, gross, item?.kept, payee].join("\t")}\n`;
}

function warningsOn({ check: [{ place }], hold, draft, payee, owed }: Outcome): string[] {
  const whose = `${place.program} ${place.project}`;
  if (hold === AT_THE_GATE.uncertified) return [];
  if (hold) return [`${whose} is not paid until ${hold.until}`];
  if (owed)
    return [`${whose} owes ${dollars(owed)}: a reversal left nothing to take its offset from`];
  const shortened = draft && payee ? forTreasury(payee, draft.method).shortened : [];
  return shortened.length > 0
    ? [`the ${shortened.join(" and ")} for ${whose} was shortened to fit Treasury's file`]
    : [];
}

function stationUntold({ agency, offices }: Tables): string[] {
  const untold = !agency.station && offices.get(HEADQUARTERS)?.station === HUDS_STATION;
  return untold
    ? [
        `these books have not been told their station, and pay from HUD's, ${HUDS_STATION}. Give yours with \`fundline agency --station\``,
      ]
    : [];
}

function fundsOf(drafts: readonly Draft[]): Set<string> {
  return new Set(
    drafts.flatMap(({ parts }) => [...parts.keys()].map((part) => part.split(" ")[0] ?? "")),
  );
}

/** Treasury does not edit the symbol in a payment file, so a wrong one passes. */
function doubtfulFunds(keys: ReadonlySet<string>, { funds }: Tables): string[] {
  return [...keys].flatMap((key) => {
    const fund = funds.get(key);
    if (fund?.year === "M")
      return [`fund ${key} is a merged account, which Public Law 101-510 abolished`];
    return fund && !fund.hasSymbol
      ? [
          `fund ${key} has not been given its symbol, and is paid as ${spellSymbol(fund.symbol)}; load it with \`fundline tables set appropriations symbol=...\``,
        ]
      : [];
  });
}

/** A grantee must give one (31 U.S.C. 7701). */
function lackOfTins(projects: readonly string[]): string[] {
  if (projects.length === 0) return [];
  const some = `${projects.slice(0, 5).join(", ")}${projects.length > 5 ? ", and more" : ""}`;
  return [
    `${counted(projects.length, "payee")} had no TIN: ${some}. A 702 gives one, in the column tin`,
  ];
}

function tooFew(station: string, drafts: readonly Draft[]): string[] {
  const items = drafts.reduce(
    (count, draft) => count + (draft.station === station ? draft.count : 0),
    0,
  );
  return items < FEWEST_ITEMS
    ? [
        `station ${station} has ${counted(items, "payment")}; Treasury asks for at least ${FEWEST_ITEMS} items, or an exception`,
      ]
    : [];
}

function firstFew(warnings: readonly string[], most = 19): readonly string[] {
  return warnings.length <= most
    ? warnings
    : [...warnings.slice(0, most - 1), `and ${warnings.length - most + 1} more like these`];
}
