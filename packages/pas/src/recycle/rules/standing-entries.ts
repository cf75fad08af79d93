import { type Cents, firstPassing, lesser, orderedBy, runningSummary } from "@fundline/shared";
import { bySeq } from "../../books/rules/books.ts";
import type { Posted, Source } from "../../books/rules/contract.ts";
import { describePlace, type Place } from "../../books/rules/records.ts";
import type { Tables } from "../../tables/tables.ts";

// Which of a document's entries nothing has undone. A reversal takes back the latest entry of its
// amount, or else what it can of the latest ones. It is kept up as each posts, since a document may
// have thousands.

/** All that a transaction has in common with its duplicate. */
export interface Particulars extends Pick<
  Posted,
  "tac" | "modifier" | "amount" | "effectiveOn" | "schedule" | "details"
> {
  readonly place: Pick<Place, "project" | "allotment" | "region" | "area">;
}

function spell({ tac, modifier, amount, effectiveOn, schedule, details, place }: Particulars) {
  const where = place.project ? "" : `${place.allotment} ${place.region} ${place.area}`;
  return `${tac}${modifier}|${amount}|${effectiveOn}|${schedule}|${where}|${details}`;
}

interface Open {
  readonly entry: Posted;
  left: Cents;
}

/** The entries that can undo each other: those of one kind and, for funding, one place. */
interface Thread {
  readonly open: Open[];
  readonly byWhatIsLeft: Map<Cents, Open[]>;
  /** The latest row, by amount and what it did: `lowered`, `reissued`, or raised from a submission. */
  readonly latest: Map<string, number>;
}

interface Standing {
  readonly threads: Map<string, Thread>;
  /** By particulars and then by submission, oldest first. An entry that is undone leaves. */
  readonly alike: Map<string, Map<number, Posted[]>>;
}

const byEntry = orderedBy(({ entry }: Open) => entry.seq);

function natureOf({ tac, modifier, place }: Posted, { tacs }: Tables) {
  const rule = tacs.get(tac)?.rule ?? "";
  const isReturn = rule === "return-check";
  const kind = isReturn ? "disburse" : (/^(?:disburse|collect)/.exec(rule)?.[0] ?? tac);
  return {
    isReturn,
    lowers: modifier.startsWith("R") !== isReturn,
    thread: place.project ? kind : `${kind} ${describePlace(place)}`,
  };
}

function within<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}

function alikeTo({ alike }: Standing, entry: Posted): Posted[] {
  const bySubmission = within(alike, spell(entry), () => new Map<number, Posted[]>());
  return within(bySubmission, entry.submissionId, () => []);
}

function reduce(standing: Standing, thread: Thread, open: Open, amount: Cents): void {
  byEntry.remove(thread.byWhatIsLeft.get(open.left) ?? [], open);
  open.left -= amount;
  if (open.left > 0n)
    byEntry.insert(
      within(thread.byWhatIsLeft, open.left, () => []),
      open,
    );
  else {
    byEntry.remove(thread.open, open);
    bySeq.remove(alikeTo(standing, open.entry), open.entry);
  }
}

const standingOf = runningSummary(
  (): Standing => ({ threads: new Map(), alike: new Map() }),
  (standing, entry: Posted, tables: Tables) => {
    const { amount, seq, submissionId } = entry;
    const { isReturn, lowers, thread: name } = natureOf(entry, tables);
    const thread = within(standing.threads, name, (): Thread => ({
      open: [],
      byWhatIsLeft: new Map(),
      latest: new Map(),
    }));
    alikeTo(standing, entry).push(entry);
    thread.latest.set(`${amount} ${lowers ? "lowered" : submissionId}`, seq);
    if (!lowers) {
      const open = { entry, left: amount };
      thread.open.push(open);
      within(thread.byWhatIsLeft, amount, () => []).push(open);
      if (isReturn) thread.latest.set(`${amount} reissued`, seq);
      return;
    }
    const whole =
      thread.byWhatIsLeft.get(amount)?.at(-1) ?? (isReturn ? thread.open.at(-1) : undefined);
    if (whole) return reduce(standing, thread, whole, whole.left);
    for (
      let owed = amount, last = thread.open.at(-1);
      last && owed > 0n;
      last = thread.open.at(-1)
    ) {
      const part = lesser(owed, last.left);
      reduce(standing, thread, last, part);
      owed -= part;
    }
  },
);

/**
 * A file that repeats an entry and its reversal must leave the books as they were, so a reversal
 * gives way to the one that follows such a repeat.
 */
function givesWay({ threads }: Standing, entry: Posted, submissionId: number, tables: Tables) {
  const { isReturn, lowers, thread } = natureOf(entry, tables);
  const latest = (what: string | number) =>
    threads.get(thread)?.latest.get(`${entry.amount} ${what}`) ?? 0;
  return (
    lowers && Math.max(latest(submissionId), isReturn ? latest("reissued") : 0) > latest("lowered")
  );
}

/** The first of a document's entries that has these particulars and stands, but for any that a release has answered. */
export function firstStanding(
  entries: readonly Posted[],
  particulars: Particulars,
  { submissionId, releasedAfter }: Source,
  tables: Tables,
): Posted | undefined {
  const standing = standingOf(entries, tables);
  let first: Posted | undefined;
  for (const [submission, alike] of standing.alike.get(spell(particulars)) ?? []) {
    if (releasedAfter !== undefined && submission === submissionId) continue;
    const unanswered = firstPassing(alike, ({ seq }) => seq > (releasedAfter ?? 0));
    for (let at = unanswered; at < alike.length; at++) {
      const entry = alike[at] as Posted;
      if (first && first.seq < entry.seq) break;
      if (!givesWay(standing, entry, submissionId, tables)) first = entry;
    }
  }
  return first;
}
