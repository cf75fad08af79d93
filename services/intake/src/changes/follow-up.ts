import { existsSync } from "node:fs";
import { hostname } from "node:os";
import {
  changedFiles,
  findSubmissions,
  joinOpenCycle,
  type Runtime,
  select,
  snapshot,
  storeFile,
  today,
  transaction,
  wake,
} from "@fundline/platform";
import type { Bytes } from "@fundline/shared";
import { giveNotice, rejectedPath, takenPaths } from "../folders.ts";
import { bytesAt, secondsSince } from "../sightings.ts";
import { whyUnfinished } from "../unfinished.ts";
import { compareLines, linesOf } from "./compare.ts";
import { type Findings, noticeOf } from "./notice.ts";
import { asTaken, lastTaking, markAsRest, resumesAfter } from "./record.ts";
import { waitingOnChanges } from "./report.ts";
import { findOnDisk, type OnDisk, stampOf, WATCHED_DAYS } from "./watch.ts";

interface Change {
  readonly id: number;
  readonly name: string;
  readonly office: string | null;
  readonly system: string;
  readonly stamp: string;
  readonly seenIn: number | null;
  readonly appended: boolean;
  readonly followed: boolean;
  readonly notice: string | null;
  readonly host: string | null;
}

/** When each state of a file was first seen, and whether its notice has been written. */
export type Waits = Map<string, { readonly since: number; told?: boolean }>;

/** Once a changed file has settled: writes its notice, and takes what was added where that is safe. */
export async function followUpChanges(runtime: Runtime, waits: Waits): Promise<void> {
  const changes = await select<Change>(
    runtime.db,
    `select f.id, name, office, system, stamp, seen_in as "seenIn", appended, followed, notice, host
     from pipeline.changed_file c join pipeline.file f on f.id = c.file_id join pipeline.submission s on s.file_id = f.id
     where (not followed or lingers) and state not in ('received', 'rejected')
       and noticed_at > now() - make_interval(days => $1)`,
    [WATCHED_DAYS],
  );
  const open = new Set(changes.map(({ stamp }) => stamp));
  for (const stamp of waits.keys()) if (!open.has(stamp)) waits.delete(stamp);
  const failures: unknown[] = [];
  for (const change of changes) {
    const step = change.followed
      ? dismissIfRead(runtime, change)
      : followUp(runtime, change, waits);
    await step.catch((error: unknown) => failures.push(error));
  }
  if (failures.length > 0) throw failures[0];
}

/** Taking the notice away is how a person says that it has been dealt with. */
async function dismissIfRead(runtime: Runtime, { id, stamp, notice, host }: Change) {
  if (host !== hostname() || existsSync(`${rejectedPath(runtime, notice ?? "")}.reason.txt`))
    return;
  const sql = "update pipeline.changed_file set lingers = false where file_id = $1 and stamp = $2";
  await runtime.db.query(sql, [id, stamp]);
}

async function followUp(runtime: Runtime, change: Change, waits: Waits): Promise<void> {
  const { db, settings, systems } = runtime;
  const { id, name, stamp, seenIn, appended } = change;
  if (seenIn !== null) {
    const [last, later] = [await lastTaking(db, id), asTaken(db, seenIn)];
    const taken = asTaken(db, last === seenIn ? id : last);
    const joined = async function* () {
      yield* taken();
      yield* later();
    };
    const rest = last === seenIn ? "taken" : appended ? "left" : "sent again";
    return tell(runtime, change, { taken, now: appended ? joined : later, rest });
  }

  const wait = waits.get(stamp) ?? { since: performance.now() };
  waits.set(stamp, wait);
  const stillFor = secondsSince(wait.since);
  if (stillFor < settings[wait.told ? "unfinishedSeconds" : "settleSeconds"]) return;
  const found = await findOnDisk(takenPaths(runtime, { id: Number.parseInt(stamp), name }));
  if (!found || !stamp.endsWith(` ${stampOf(found.stats)}`)) return;

  const last = await lastTaking(db, id);
  const [taken, now] = [asTaken(db, last), bytesAt(found.path)];
  const afterLine = await resumesAfter(systems, taken, now);
  const versions = { taken: asTaken(db, id), now, path: found.path };
  if (afterLine === undefined) {
    const { added } = await compareLines(linesOf(systems, taken), linesOf(systems, now));
    const rest = last !== id && added === 0 ? "taken" : "left";
    return tell(runtime, change, { ...versions, ...(rest === "left" && { taken }), rest });
  }
  if (stillFor < settings.unfinishedSeconds && (await whyUnfinished(systems, now))) {
    await tell(runtime, change, { ...versions, taken, rest: "awaited" });
    wait.told = true;
  } else if (await takeRest(runtime, change, found, last, afterLine)) {
    await tell(runtime, change, { ...versions, rest: "taken" });
  }
}

/** The whole file is stored again, so that its rest is read under its own headings. */
async function takeRest(
  runtime: Runtime,
  { id, name, office }: Change,
  { path, stats }: OnDisk,
  last: number,
  afterLine: number,
): Promise<boolean> {
  const isTaken = await transaction(runtime.db, async (tx) => {
    await tx.query("select from pipeline.changed_file where file_id = $1 for update", [id]);
    if ((await lastTaking(tx, id)) !== last) return false;
    await tx.query("savepoint rest");
    const file = await storeFile(tx, name, bytesAt(path)());
    const after = await findOnDisk([path]);
    if (!after || stampOf(after.stats) !== stampOf(stats)) {
      await tx.query("rollback to savepoint rest");
      return false;
    }
    await markAsRest(tx, file.id, id, afterLine);
    const processingDate = today(runtime.settings);
    // The rest has no more rights than the beginning had.
    const [first] = await findSubmissions(tx, "s.file_id = $1", [id], 1);
    const sender = {
      processingDate,
      submittedBy: "inbox",
      office: first?.office ?? office,
      barredFrom: first?.barredFrom,
    };
    await joinOpenCycle(tx, sender, file);
    return true;
  });
  await wake(runtime, "intake");
  return isTaken;
}

async function tell(
  runtime: Runtime,
  { id, name, system, stamp, notice }: Change,
  { taken, now, path, rest }: { taken: Bytes; now: Bytes; path?: string; rest: Findings["rest"] },
): Promise<void> {
  const { db, systems, log } = runtime;
  const { left, waiting } = await snapshot(db, async (tx) => {
    const { submissions = [] } = (await changedFiles(tx)).find((file) => file.id === id) ?? {};
    const owner = systems.find((each) => each.name === system);
    return {
      left: (await owner?.paidFrom?.(tx, submissions)) ?? [],
      waiting: (await waitingOnChanges(tx, systems)).has(id),
    };
  });
  const lines = await compareLines(
    linesOf(systems, taken),
    linesOf(systems, now),
    new Set(left.map(({ line }) => line)),
  );
  const text = noticeOf({ ...lines, name, left, rest });
  const beside = await giveNotice(runtime, name, notice, text, path ?? now);
  const unposted = rest !== "taken" && lines.added > 0;
  await db.query(
    `update pipeline.changed_file set notice = $3, host = $4,
       altered = stamp <> $2 or $5, followed = stamp = $2 and $6, lingers = stamp <> $2 or $7
     where file_id = $1`,
    [
      id,
      stamp,
      beside,
      hostname(),
      lines.altered > 0,
      rest !== "awaited",
      left.length > 0 || !waiting || unposted,
    ],
  );
  log.warn({ file: name, notice: beside }, "a file changed after it was taken");
}
