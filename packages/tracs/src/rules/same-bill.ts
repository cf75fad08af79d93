import { groupBy, type Month, type TableRow } from "@fundline/shared";
import {
  type ContractHistory,
  payeeOf,
  rowAt,
  rowsBetween,
  unpadded,
} from "../tables/contract-history.ts";
import { isOneToAProject, listed } from "../tables/contracts.ts";
import type { Version } from "./voucher-file.ts";

// Whether two vouchers are one bill. Their contract numbers cannot say, since the table can be
// re-keyed. Nor can their projects: one may have several contracts, and one PAS project pay several.
// What tells a renumbered contract from its sibling is how their rows came to be.

export type Place = Pick<Version, "contract" | "month" | "project_number">;
export type Bill = Place & Pick<Version, "requested" | "revision">;

/**
 * `same` is beyond doubt. `rekeyed` may be one contract under two numbers, and `twin` is another
 * contract's voucher that is alike in project, subsidy, payee and amount.
 */
export type Likeness = "same" | "rekeyed" | "twin";

export function likeness(history: ContractHistory, one: Bill, other: Bill): Likeness | undefined {
  if (one.month !== other.month) return undefined;
  if (one.contract === other.contract) return "same";
  if (areSeparate(history, one, other, history.revision)) return undefined;
  if (unpadded(one.contract) === unpadded(other.contract)) return "rekeyed";

  const [earlier, later] = one.revision <= other.revision ? [one, other] : [other, one];
  const whenAccepted = likenessAt(history, earlier, later, later.revision);
  if (whenAccepted || later.revision === history.revision) return whenAccepted;
  // A row may be mended after its voucher came in. But two that trade projects are still two.
  const projectAt = (bill: Bill, revision: number) => termsAt(history, bill, revision).project;
  const now = projectAt(earlier, history.revision);
  const traded =
    now === projectAt(later, later.revision) && now !== projectAt(later, history.revision);
  if (traded) return undefined;
  return (
    likenessAt(history, earlier, later, history.revision) ??
    likenessAt(history, later, earlier, history.revision)
  );
}

/** Whether they were one bill by the rows that accepted them, which no later re-keying can alter. */
export function acceptedAsOne(history: ContractHistory, one: Bill, other: Bill): boolean {
  if (one.month !== other.month) return false;
  const [a, b] = [termsAt(history, one, one.revision), termsAt(history, other, other.revision)];
  return (
    one.contract === other.contract ||
    (isOneToAProject(a.subsidy) && sameSubsidy(a, b) && !areSeparate(history, one, other, 0))
  );
}

/** Whether a person has said, at any time from a revision on, that theirs are two contracts. */
function areSeparate(history: ContractHistory, one: Bill, other: Bill, since: number): boolean {
  const says = (bill: Bill, { contract }: Bill) =>
    rowsBetween(history, bill.contract, since, history.revision).some((row) =>
      listed(row.separate_from).includes(contract),
    );
  return says(one, other) || says(other, one);
}

/** What a bill is for, by one form of its contract's row. */
interface Terms {
  readonly project: string;
  readonly subsidy: string | undefined;
  readonly payee: string;
  readonly units: string | undefined;
}

/** A blanked project number does not make the contract another project's. */
function termsIn(rows: readonly TableRow[], { project_number }: Place): Terms {
  const row = rows.at(-1);
  const lastGiven = rows.findLast((each) => each.project_number)?.project_number;
  return {
    project: unpadded(row?.project_number || project_number || lastGiven),
    subsidy: row?.subsidy_type,
    payee: payeeOf(row),
    units: row?.units,
  };
}

const termsAt = (history: ContractHistory, bill: Place, revision: number) =>
  termsIn(rowsBetween(history, bill.contract, 0, revision), bill);

const sameProject = (a: Terms, b: Terms) => a.project !== "" && a.project === b.project;
const sameSubsidy = (a: Terms, b: Terms) => sameProject(a, b) && a.subsidy === b.subsidy;
const samePayee = (a: Terms, b: Terms) => a.payee !== "" && a.payee === b.payee;
const isCopy = (a: Terms, b: Terms) =>
  a.units === b.units &&
  a.subsidy === b.subsidy &&
  samePayee(a, b) &&
  (sameProject(a, b) || !a.project || !b.project);
const keyedAlike = (a: Terms, b: Terms) => a.project === b.project && a.subsidy === b.subsidy;

/** Compares `later`, by its row at a revision, with all that `earlier`'s row had been until then. */
function likenessAt(
  history: ContractHistory,
  earlier: Bill,
  later: Bill,
  revision: number,
): Likeness | undefined {
  const terms = termsAt(history, later, revision);
  const all = rowsBetween(history, earlier.contract, 0, revision);
  const since = rowsBetween(history, earlier.contract, earlier.revision, revision).length;
  const trail = all.map((_, at) => termsIn(all.slice(0, at + 1), earlier)).slice(-since);
  const ever = (alike: typeof sameProject) => trail.some((each) => alike(each, terms));
  const sameAmount = earlier.requested === later.requested;

  if (ever(sameSubsidy)) {
    if (isOneToAProject(terms.subsidy)) return "same";
    const laterRows = rowsBetween(history, later.contract, 0, revision);
    if (gaveWay(all, laterRows) || gaveWay(laterRows, all)) return "rekeyed";
  } else if (!ever(sameProject) && !ever(samePayee)) return undefined;

  const copied = ever(isCopy);
  if (
    arrivedSince(history, earlier, later, terms) &&
    (sameAmount || copied || wasAltered(all.slice(-since)))
  )
    return "rekeyed";
  // A new number may be loaded before a month is billed under the old. This holds month after month, so it takes more.
  const signs = [sameAmount, copied, ever(sameSubsidy)].filter(Boolean).length;
  if (signs > 1 && (cameAfter(history, earlier, later) || cameAfter(history, later, earlier)))
    return "rekeyed";
  return sameAmount && ever(sameSubsidy) && ever(samePayee) ? "twin" : undefined;
}

/** Whether a row has lost its paying project, or the project number or subsidy that another now has. */
function gaveWay(rows: readonly TableRow[], others: readonly TableRow[]): boolean {
  const [now = {}, other = {}] = [rows.at(-1), others.at(-1)];
  const has = (row: TableRow) =>
    row.project_number !== undefined &&
    unpadded(row.project_number) === unpadded(other.project_number) &&
    row.subsidy_type === other.subsidy_type;
  return (rows.some(has) && !has(now)) || (rows.some(payeeOf) && !payeeOf(now));
}

/** Whether the last of these forms of a row has lost anything that the first was known by. */
function wasAltered(rows: readonly TableRow[]): boolean {
  const [then = {}, now = {}] = [rows[0], rows.at(-1)];
  return (
    (payeeOf(then) !== "" && payeeOf(now) === "") ||
    then.subsidy_type !== now.subsidy_type ||
    (then.project_number !== undefined &&
      unpadded(then.project_number) !== unpadded(now.project_number))
  );
}

/** Whether `later`'s row was added, or made what it is, after `earlier` was accepted. */
function arrivedSince(history: ContractHistory, earlier: Bill, later: Bill, terms: Terms): boolean {
  if (!rowAt(history, later.contract, earlier.revision)) return true;
  const then = termsAt(history, later, earlier.revision);
  if (keyedAlike(then, terms))
    return terms.project === "" && then.payee !== "" && then.payee !== terms.payee;
  // Siblings whose project is renumbered together are still siblings.
  return !keyedAlike(then, termsAt(history, earlier, earlier.revision));
}

/** Whether one contract's row was added after the other had been billed, for whatever month. */
function cameAfter(history: ContractHistory, one: Place, other: Place): boolean {
  const billed = history.firstBilled.get(other.contract);
  return billed !== undefined && !rowAt(history, one.contract, billed);
}

/** All that `likeness` could go by. Two vouchers with no mark in common need not be compared. */
function marksOf(history: ContractHistory, { contract, project_number }: Omit<Place, "month">) {
  const rows = rowsBetween(history, contract, 0, history.revision);
  const projects = [project_number, ...rows.map((row) => row.project_number ?? "")];
  return new Set([
    `contract ${unpadded(contract)}`,
    ...projects.filter(Boolean).map((number) => `project ${unpadded(number)}`),
    ...rows.flatMap((row) => (row.project ? `payee ${payeeOf(row)}` : [])),
  ]);
}

/** Gives a search for the items that have any of some marks. */
function indexByMarks<Item>(
  items: Iterable<Item>,
  marks: (item: Item) => Iterable<string>,
): (wanted: Iterable<string>) => Item[] {
  const marked = [...items].flatMap((item) => [...marks(item)].map((mark) => ({ mark, item })));
  const index = groupBy(marked, ({ mark }) => mark);
  return (wanted) => [
    ...new Set([...wanted].flatMap((mark) => index.get(mark)?.map(({ item }) => item) ?? [])),
  ];
}

/** Gives a search for those of `bills` that may be the same as a given one, which spares comparing every pair. */
export function nearAmong<Of extends Place>(
  history: ContractHistory,
  bills: readonly Of[],
): (place: Place) => Of[] {
  const marks = (place: Place) =>
    [...marksOf(history, place)].map((mark) => `${place.month} ${mark}`);
  const search = indexByMarks(bills, marks);
  return (place) => search(marks(place));
}

/** The contracts by their marks, indexed once for each state of the table. */
const searches = new WeakMap<object, ReturnType<typeof indexByMarks<string>>>();

/** The contracts and project numbers, each with a month, whose vouchers bear on these places. */
export function neighbourhood(
  history: ContractHistory,
  places: readonly Place[],
): Record<"contracts" | "projectNumbers", (readonly [string, Month])[]> {
  const search =
    searches.get(history.changes) ??
    indexByMarks(history.changes.keys(), (contract) =>
      marksOf(history, { contract, project_number: "" }),
    );
  searches.set(history.changes, search);
  const byMonth = [...groupBy(places, ({ month }) => month)];
  const each = (find: (place: Place) => string[]) =>
    byMonth.flatMap(([month, ofMonth]) =>
      [...new Set(ofMonth.flatMap(find))].filter(Boolean).map((found) => [found, month] as const),
    );
  return {
    contracts: each((place) => [place.contract, ...search(marksOf(history, place))]),
    projectNumbers: each(({ contract, project_number }) => [
      project_number,
      ...rowsBetween(history, contract, 0, history.revision).map((row) => row.project_number ?? ""),
    ]),
  };
}
