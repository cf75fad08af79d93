import { isDeepStrictEqual } from "node:util";
import {
  type Beside,
  type Connection,
  copyLines,
  select,
  selectPages,
  type Verification,
} from "@fundline/platform";
import { dollars } from "@fundline/shared";
import { type BalanceName, namesIn } from "../rules/balances.ts";
import {
  balance,
  type ControlRecord,
  describePlace,
  emptyRecord,
  move,
  type Place,
  recordAt,
  type Records,
} from "../rules/records.ts";
import { verifyClosedBalances } from "./closed-balances.ts";
import {
  type Commit,
  endLink,
  JOURNAL_COLUMNS,
  readJournalLine,
  startLink,
  type StoredRow,
} from "./journal-line.ts";
import { addToLedger, type LedgerRow, ledgerRows, type LedgerTotals } from "./journal.ts";
import { adopt, readFunding, type RecordRow } from "./records.ts";

interface Rebuilt {
  readonly records: Records;
  readonly ledger: LedgerTotals;
  readonly rows: number;
  readonly head: string | undefined;
  readonly breaks: readonly string[];
}

/** A subject's own part of `verify`. */
export interface Audit {
  /** Sees each journal row once it has been added to its record. `name` says which row it is. */
  readonly row?: (row: StoredRow, record: ControlRecord, name: () => string) => void;
  /** Is given the balances as the journal has them, and the ledger as it is stored. */
  readonly checks?: (
    tx: Connection,
    books: { records: Records; ledger: readonly LedgerRow[] },
  ) => AsyncIterable<Verification>;
  /** Those that compare stored tables alone, and so can run while the journal is replayed. */
  readonly storedChecks?: (tx: Connection) => AsyncIterable<Verification>;
}

/** Rebuilds the books from the journal alone, and compares them with what is stored. */
export async function* verify(
  tx: Connection,
  audits: readonly Audit[],
  progress: (step: string) => void = () => {},
  beside: Beside = (checks) => checks(tx),
): AsyncIterable<Verification> {
  const ofStoredTables = beside((db) =>
    comparingTables(db, async function* () {
      yield await verifyClosedBalances(db, progress);
      for (const { storedChecks } of audits) if (storedChecks) yield* storedChecks(db);
    }),
  );
  yield* comparingTables(tx, () => againstJournal(tx, audits, progress));
  yield* ofStoredTables;
}

/** Whole tables are compared, which a planner with no statistics might pair row by row. */
async function* comparingTables(tx: Connection, checks: () => AsyncIterable<Verification>) {
  await tx.query("set local enable_nestloop = off");
  yield* checks();
  await tx.query("set local enable_nestloop to default");
}

async function* againstJournal(
  tx: Connection,
  audits: readonly Audit[],
  progress: (step: string) => void,
): AsyncIterable<Verification> {
  const { records, ledger, rows, head, breaks } = await replayJournal(tx, audits, progress);
  yield {
    check: `the hash chain over ${rows.toLocaleString("en-US")} journal rows${head ? `, ending ${head}` : ""}`,
    differences: breaks,
  };
  yield {
    check: `the balances of ${records.size.toLocaleString("en-US")} funding and project records`,
    differences: await compareRecords(tx, records),
  };

  const stored = await select<LedgerRow>(
    tx,
    "select month, fund, region, account, sum(debit) as debit, sum(credit) as credit from pas.ledger group by 1, 2, 3, 4",
  );
  yield { check: "the general ledger", differences: compareLedgers(stored, ledgerRows(ledger)) };
  for (const { checks } of audits) if (checks) yield* checks(tx, { records, ledger: stored });
}

async function replayJournal(
  tx: Connection,
  audits: readonly Audit[],
  progress: (step: string) => void,
): Promise<Rebuilt> {
  const commits = await select<Commit>(tx, "select * from pas.commit order by id");
  const total = (commits.at(-1)?.last_seq ?? 0n).toLocaleString("en-US");
  const records: Records = new Map();
  const ledger: LedgerTotals = new Map();
  const breaks: string[] = [];
  let at = 0;
  let hash = commits[0] && startLink(undefined);
  let rows = 0;
  let expectedSeq = 1;

  // Lines are hashed many at a time.
  const unhashed: string[] = [];
  const hashLines = () => {
    if (unhashed.length > 0) hash?.update(unhashed.join("\n")).update("\n");
    unhashed.length = 0;
  };
  const closeLinksBefore = (seq: number) => {
    for (let commit = commits[at]; commit && commit.last_seq < seq; commit = commits[at]) {
      hashLines();
      const first = (commits[at - 1]?.last_seq ?? 0n) + 1n;
      if (!hash || endLink(hash, commit) !== commit.hash)
        breaks.push(
          `commit ${commit.id} (journal rows ${first} to ${commit.last_seq}) does not match its hash`,
        );
      hash = commits[++at] && startLink(commit);
    }
  };

  for await (const lines of copyLines(
    tx,
    `select ${JOURNAL_COLUMNS.join(", ")} from pas.journal order by seq`,
  )) {
    progress(`${rows.toLocaleString("en-US")} of ${total} journal rows`);
    for (const line of lines) {
      const row = readJournalLine(line);
      const where = () =>
        `journal row ${row.seq} (batch ${row.batch}, line ${row.line}; ${describePlace(row.place)})`;
      closeLinksBefore(row.seq);
      if (row.seq !== expectedSeq)
        breaks.push(`journal rows ${expectedSeq} to ${row.seq - 1} are missing`);
      if (!row.matchesChecksum) breaks.push(`${where()} was altered`);
      if (!hash) breaks.push(`${where()} is in no commit`);
      unhashed.push(line);
      expectedSeq = row.seq + 1;
      rows++;
      const record = recordOf(records, row.place);
      move(records, record, row.movement, row.facts);
      for (const audit of audits) audit.row?.(row, record, where);
      addToLedger(ledger, row);
    }
    hashLines();
  }
  closeLinksBefore(Infinity);
  return { records, ledger, rows, head: commits.at(-1)?.hash, breaks };
}

/** A row that names another office is the arrival of a project that has moved. */
export function recordOf(records: Records, place: Place): ControlRecord {
  const known = recordAt(records, place);
  const moved =
    place.project && (known.place.region !== place.region || known.place.area !== place.area);
  return moved ? emptyRecord(records, place) : known;
}

async function compareRecords(tx: Connection, rebuilt: Records): Promise<string[]> {
  const differences: string[] = [];
  const unseen = new Set(rebuilt.keys());
  const compare = (rows: readonly RecordRow[]) => {
    const stored: Records = new Map();
    adopt(stored, rows);
    for (const record of stored.values()) {
      unseen.delete(record.key);
      differences.push(
        ...compareRecord(record, rebuilt.get(record.key)).map(
          (difference) => `${describePlace(record.place)}: ${difference}`,
        ),
      );
    }
  };
  compare(await readFunding(tx));
  for await (const rows of selectPages<RecordRow>(tx, "select * from pas.project")) compare(rows);
  for (const { key, place } of rebuilt.values()) {
    if (unseen.has(key))
      differences.push(`${describePlace(place)} is in the journal and has no stored record`);
  }
  return differences;
}

const figure = (record: ControlRecord, name: BalanceName) =>
  name === "units" ? balance(record, name) : dollars(balance(record, name));

function compareRecord(stored: ControlRecord, rebuilt: ControlRecord | undefined): string[] {
  if (!rebuilt) return ["it is stored, and has nothing in the journal"];
  const differences = namesIn({ ...stored.balances, ...rebuilt.balances })
    .filter((name) => balance(stored, name) !== balance(rebuilt, name))
    .map(
      (name) =>
        `${name} is stored as ${figure(stored, name)}, and the journal gives ${figure(rebuilt, name)}`,
    );
  if (!isDeepStrictEqual(stored.place, rebuilt.place))
    differences.push(`the journal has it under ${describePlace(rebuilt.place)}`);
  if (!isDeepStrictEqual(stored.facts, rebuilt.facts)) {
    differences.push(
      `it is stored with ${JSON.stringify(stored.facts)}, and the journal gives ${JSON.stringify(rebuilt.facts)}`,
    );
  }
  return differences;
}

function compareLedgers(stored: readonly LedgerRow[], rebuilt: readonly LedgerRow[]): string[] {
  const figures = (rows: readonly LedgerRow[]) =>
    new Map(
      rows.map(({ month, fund, region, account, debit, credit }) => [
        `fund ${fund}${region && `, region ${region}`}, account ${account}, ${month}`,
        `debits ${dollars(debit)} and credits ${dollars(credit)}`,
      ]),
    );
  const [inStore, inJournal] = [figures(stored), figures(rebuilt)];
  return [...new Set([...inStore.keys(), ...inJournal.keys()])]
    .filter((place) => inStore.get(place) !== inJournal.get(place))
    .map(
      (place) =>
        `${place}: stored with ${inStore.get(place) ?? "nothing"}, and the journal gives ${inJournal.get(place) ?? "nothing"}`,
    );
}
