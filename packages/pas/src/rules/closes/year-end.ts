import { type Cents, lastMonthOf, type Month } from "@fundline/shared";
import { EXPIRED_AUTHORITY, setOf } from "../../tables/accounts.ts";
import { type Fund, hasExpired } from "../../tables/appropriations.ts";
import type { Tables } from "../../tables/tables.ts";
import { type Balances, namesIn } from "../balances.ts";
import type { Books } from "../books.ts";
import { type Posting, posting } from "../ledger.ts";
import { above, balance, type ControlRecord, type Facts, recordAt } from "../records.ts";
import { signsOfActivity } from "../tacs/closeout.ts";
import { outstanding } from "../tacs/receivables.ts";
import { type Closing, enterBySystem, ledgerPlace, type SystemEntry } from "./system-entries.ts";

/** The period of a year's closing entries. It sorts after September and before October. */
export function closingPeriod(fiscalYear: number): Month {
  return `${lastMonthOf(fiscalYear)}C`;
}

/** One fund's net balances in one region, debits positive. */
export interface RegionalLedger {
  readonly fund: string;
  readonly region: string;
  readonly balances: ReadonlyMap<string, Cents>;
}

/** Closes the year's accounts, and moves what an expiring fund did not obligate to expired authority. */
export function closingEntry(
  { fund: key, region, balances }: RegionalLedger,
  tables: Tables,
  fiscalYear: number,
): SystemEntry | undefined {
  const fund = tables.funds.get(key);
  const expires = fund !== undefined && hasExpired(fund, `${fiscalYear}-10`);
  const postings = [...balances].flatMap(([number, net]) => {
    const account = tables.accounts.get(number);
    const target =
      expires && account?.role === "unobligated" ? EXPIRED_AUTHORITY : account?.closesTo;
    return target && target !== number && net !== 0n ? [posting(target, number, net)] : [];
  });
  return postings.length > 0
    ? { tac: "990", place: ledgerPlace(key, region), postings }
    : undefined;
}

/** PAS 5-8d. */
const NEVER_PURGED: ReadonlySet<string> = new Set(["4164", "5271"]);

export function purgeEntry(
  project: ControlRecord,
  tables: Tables,
  fiscalYear: number,
): SystemEntry | undefined {
  const { place, facts } = project;
  const program = tables.programs.get(place.program);
  if (!program || facts.purgedIn || facts.mergedInto || NEVER_PURGED.has(program.appropriation))
    return undefined;
  if (signsOfActivity(project, program).length > 0) return undefined;
  return {
    tac: "991",
    place,
    amount: balance(project, "disbursed"),
    facts: { purgedIn: fiscalYear },
  };
}

/** PAS 5-8f: an account that has been expired for two years or more. */
export function isDueToMerge({ availableThrough }: Fund, fiscalYear: number): boolean {
  return availableThrough !== undefined && availableThrough <= fiscalYear - 2;
}

const negated = (balances: Balances): Balances =>
  Object.fromEntries(namesIn(balances).map((name) => [name, -(balances[name] ?? 0n)]));

/**
 * Moves all that a record still holds to the same place in the M account. Done from the projects
 * upwards, so that by each record's turn the totals of those below it have already gone.
 */
export function mergeRecord(books: Books, closing: Closing, from: ControlRecord, into: Fund): void {
  const held: Balances = Object.fromEntries(
    Object.entries(from.balances).filter(([, amount]) => amount !== 0n),
  );
  const place = { ...from.place, fund: into.key };
  const to = recordAt(books.records, place);
  const facts = place.project ? mergedFacts(from, to) : undefined;
  const marked = place.project || from.depth === 0 ? { mergedInto: into.key } : undefined;
  enterBySystem(books, closing, {
    tac: "992R",
    place: from.place,
    movement: negated(held),
    facts: marked,
  });
  enterBySystem(books, closing, { tac: "992", place: to.place, movement: held, facts }, to);

  // Where two years had the same project number in different offices, the funds follow the project.
  const program = books.tables.programs.get(place.program);
  const [own, host] = [recordAt(books.records, { ...place, project: "" }), above(to, "area")];
  if (!place.project || own.key === host.key || program?.control !== "subassignment") return;
  const used = held[program.consumption] ?? 0n;
  const funds = { allotted: used, assigned: used, subassigned: used };
  enterBySystem(books, closing, { tac: "992R", place: own.place, movement: negated(funds) });
  enterBySystem(books, closing, { tac: "992", place: host.place, movement: funds });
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

/** Empties a fund's ledger in one region into the M account's. Each set of accounts nets to zero, so its first can take the other side. */
export function ledgerTransfer(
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
