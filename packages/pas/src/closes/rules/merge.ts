import { addDays, type Cents, greater, lesser } from "@fundline/shared";
import {
  type BalanceName,
  type Balances,
  type Level,
  namesIn,
} from "../../books/rules/balances.ts";
import type { Books, Posting } from "../../books/rules/contract.ts";
import { posting } from "../../books/rules/ledger.ts";
import {
  above,
  balance,
  type ControlRecord,
  describePlace,
  type Facts,
  lineage,
  recordAt,
} from "../../books/rules/records.ts";
import {
  type Closing,
  enterBySystem,
  ledgerPlace,
  type SystemEntry,
} from "../../books/rules/system-entries.ts";
import { SPENDING_LIMITS, spendingLimitOf } from "../../funding/rules/spending-limits.ts";
import { outstanding } from "../../receivables/rules/receivables.ts";
import { setOf } from "../../tables/accounts.ts";
import { type Fund, toFund } from "../../tables/appropriations.ts";
import type { Program } from "../../tables/programs.ts";
import type { Tables } from "../../tables/tables.ts";
import { signsOfActivity } from "./closeout.ts";
import type { RegionalLedger } from "./year-end.ts";

// PAS 5-8f. A fund's projects go first, then its funding records, then its ledger. A fund is left for
// a later year if merging would put a grant under an office or a limit that is not its own.

/** The row of the appropriations table that a fund merges into. */
export function mergedAccountRow({ appropriation, title }: Fund) {
  return { appropriation, year: "M", title };
}

export function mergedAccount(fund: Fund, { funds }: Tables): Fund {
  const account = toFund(mergedAccountRow(fund));
  return funds.get(account.key) ?? account;
}

const inAccount = ({ records }: Books, { place }: ControlRecord, into: Fund) =>
  recordAt(records, { ...place, fund: into.key });

/** Whether a spending limitation is less than the projects under it may be paid. */
function binds(record: ControlRecord, { obligationPoint }: Program): boolean {
  const limit = spendingLimitOf(record);
  return limit !== undefined && limit.free < balance(record, obligationPoint);
}

/** Why a project keeps its fund from being merged. Any project with its number in M must be loaded. */
export function whyNotMerged(books: Books, from: ControlRecord, into: Fund): string | undefined {
  const program = books.tables.programs.get(from.place.program);
  if (!program || signsOfActivity(from, program).length === 0) return undefined;
  const to = inAccount(books, from, into);
  const name = `project ${from.place.project} of program ${program.code}`;

  const unpaid = balance(from, program.obligationPoint) > balance(from, "disbursed");
  const limited = [...lineage(from), ...lineage(to)].find((record) => binds(record, program));
  if (unpaid && limited)
    return `has ${name} still to pay, and a spending limitation that binds in ${describePlace(limited.place)}`;
  if (!to.exists) return undefined;

  const clash =
    to.place.region !== from.place.region || to.place.allotment !== from.place.allotment
      ? `under allotment ${to.place.allotment}, region ${to.place.region}`
      : outstanding(from) > 0n && outstanding(to) > 0n
        ? "with a receivable of its own"
        : unpaid && balance(from, "holdback") + balance(to, "holdback") > 0n
          ? "and one of the two has a holdback"
          : undefined;
  return clash && `has ${name} still open, and ${into.key} has that number ${clash}`;
}

const held = ({ balances }: ControlRecord): Balances =>
  Object.fromEntries(Object.entries(balances).filter(([, amount]) => amount !== 0n));

const negated = (balances: Balances): Balances =>
  Object.fromEntries(namesIn(balances).map((name) => [name, -(balances[name] ?? 0n)]));

export function mergeProject(
  books: Books,
  closing: Closing,
  from: ControlRecord,
  into: Fund,
): void {
  const [movement, to] = [held(from), inAccount(books, from, into)];
  const facts = mergedFacts(from, to);
  const enter = (entry: SystemEntry) => enterBySystem(books, closing, entry);
  enter({
    tac: "992R",
    place: from.place,
    movement: negated(movement),
    facts: { mergedInto: into.key },
  });
  enterBySystem(books, closing, { tac: "992", place: to.place, movement, facts }, to);

  const program = books.tables.programs.get(from.place.program);
  if (!program) return;
  const [own, host] = [above(from, "area"), above(to, "area")];
  const funds =
    inAccount(books, own, into).key === host.key ? {} : fundsUsed(own, movement, program);
  if (namesIn(funds).length > 0) enter({ tac: "992R", place: own.place, movement: negated(funds) });

  // The M account's own limitations make room for what arrives.
  const arriving = { ...funds };
  const payable = movement[program.obligationPoint];
  for (const record of lineage(host)) {
    const limit = spendingLimitOf(record);
    if (limit && payable) arriving[limit.name] = payable;
  }
  if (namesIn(arriving).length > 0) enter({ tac: "992", place: host.place, movement: arriving });
}

/** What follows a project that joins one in another office, as far as its own office has it to give. */
function fundsUsed(area: ControlRecord, project: Balances, program: Program): Balances {
  const used = greater(project[program.consumption] ?? 0n, project[program.obligationPoint] ?? 0n);
  const reserved = project.reserved ?? 0n;
  const shares: [BalanceName, Level, Cents][] = [
    ["allotted", "program", used],
    ["assigned", "region", used],
    ["subassigned", "area", used],
    ["program_limit", "program", reserved],
    ["region_limit", "region", reserved],
    ["area_limit", "area", reserved],
  ];
  return Object.fromEntries(
    shares
      .map(
        ([name, level, share]) => [name, lesser(share, balance(above(area, level), name))] as const,
      )
      .filter(([, amount]) => amount > 0n),
  );
}

/** Two years' projects with one number become one, which is purged or closed only if both were. */
function mergedFacts(from: ControlRecord, to: ControlRecord): Facts {
  if (!to.exists) return from.facts;
  const [older, newer] = [to.facts, from.facts];
  const { billedOn, dueOn } = outstanding(to) > 0n || !newer.billedOn ? older : newer;
  const both = {
    purgedIn: (older.purgedIn && newer.purgedIn) ?? null,
    closedOn: (older.closedOn && newer.closedOn) ?? null,
  };
  return { ...newer, ...older, ...both, ...(billedOn && { billedOn, dueOn }) };
}

/**
 * From the areas upwards, so that by each record's turn the totals of those below it have gone. The
 * fund's spending limitations hold nothing up, and lapse: in M they would bind other years' grants.
 */
export function mergeFunding(books: Books, closing: Closing, fund: Fund, into: Fund): void {
  const own = [...books.records.values()].filter(
    ({ place }) => place.fund === fund.key && !place.project,
  );
  for (const from of own.toSorted((a, b) => b.depth - a.depth)) {
    const [movement, to] = [held(from), inAccount(books, from, into)];
    enterBySystem(books, closing, {
      tac: "992R",
      place: from.place,
      movement: negated(movement),
      facts: from.depth === 0 ? { mergedInto: into.key } : undefined,
    });
    const carried = Object.fromEntries(
      Object.entries(movement).filter(([name]) => !SPENDING_LIMITS.has(name)),
    );
    enterBySystem(books, closing, { tac: "992", place: to.place, movement: carried }, to);
  }
}

/** All that October can hold for the fund is the reversal of September's cash adjustments. */
export function mergeLedgers(
  books: Books,
  closing: Closing,
  ledgers: { atClose: readonly RegionalLedger[]; since: readonly RegionalLedger[] },
  into: Fund,
): void {
  const october = {
    ...closing,
    month: books.openMonth,
    effectiveOn: addDays(closing.effectiveOn, 1),
  };
  for (const [own, period] of [
    [ledgers.atClose, closing],
    [ledgers.since, october],
  ] as const) {
    for (const entry of own.flatMap((ledger) => ledgerTransfer(ledger, books.tables, into)))
      enterBySystem(books, period, entry);
  }
}

/** Empties a fund's ledger in one region into the M account's. Each set of accounts nets to zero, so its first can take the other side. */
function ledgerTransfer(
  { fund, region, balances }: RegionalLedger,
  tables: Tables,
  into: Fund,
): SystemEntry[] {
  const firsts = new Map<string, string>();
  const postings: Posting[] = [];
  for (const [number, net] of balances) {
    const account = tables.accounts.get(number);
    if (!account || net === 0n) continue;
    const first = firsts.get(setOf(account));
    if (first) postings.push(posting(number, first, net));
    else firsts.set(setOf(account), number);
  }
  if (postings.length === 0) return [];
  return [
    {
      tac: "992R",
      place: ledgerPlace(fund, region),
      postings: postings.map(({ debit, credit, amount }) => posting(credit, debit, amount)),
    },
    { tac: "992", place: ledgerPlace(into.key, region), postings },
  ];
}
