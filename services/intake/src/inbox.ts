import { lstat, rm } from "node:fs/promises";
import {
  type Connection,
  joinOpenCycle,
  repeat,
  type Running,
  type Runtime,
  select,
  storeFile,
  type StoredFile,
  today,
  transaction,
  wake,
} from "@fundline/platform";
import { UnreadableInput } from "@fundline/shared";
import { followUpChanges, type Waits } from "./changes/follow-up.ts";
import { relateToNamesake } from "./changes/record.ts";
import { type Looks, noticeChanges } from "./changes/watch.ts";
import { moveToTaken, reject, returnRejected } from "./folders.ts";
import { listInbox } from "./listing.ts";
import {
  bytesAt,
  hasSettled,
  isUnchanged,
  secondsSince,
  sight,
  type Sighting,
} from "./sightings.ts";
import { surveyInbox } from "./survey.ts";
import { rightsOf, userOf } from "./user-folders.ts";

const SCAN_MS = 200;

/** The newest taken files are looked at with each check, and all that are watched once in a while. */
const CHECK_MS = 500;
const NEWEST = 200;
const ALL_EVERY_SECONDS = 60;

/** Scans the inbox. Change events would miss network mounts and announce half-written files. */
export function watchInbox(runtime: Runtime): Running {
  let sightings: Sighting[] = [];
  const scanning = repeat(runtime, "inbox scan", SCAN_MS, async () => {
    sightings = sight((await listInbox(runtime.settings)).files, sightings);
    await take(runtime, sightings);
    await returnRejected(runtime);
  });

  const looks: Looks = new Map();
  const waits: Waits = new Map();
  let allSeenAt = -Infinity;
  const guarding = repeat(runtime, "check of taken files", CHECK_MS, async () => {
    const all = secondsSince(allSeenAt) > ALL_EVERY_SECONDS;
    if (all) allSeenAt = performance.now();
    await noticeChanges(runtime, looks, all ? undefined : NEWEST);
  });
  const following = repeat(runtime, "notice of a changed file", CHECK_MS, () =>
    followUpChanges(runtime, waits),
  );

  const loops = [scanning, guarding, following, surveyInbox(runtime, () => sightings)];
  return { stop: async () => void (await Promise.all(loops.map((loop) => loop.stop()))) };
}

/** Stores files that settled together in one cycle, and only then moves them aside. */
async function take(runtime: Runtime, sightings: readonly Sighting[]): Promise<void> {
  const settled: Sighting[] = [];
  await forEach(runtime, sightings, async (sighting) => {
    if (sighting.fileId === undefined && (await hasSettled(runtime, sighting)))
      settled.push(sighting);
  });

  if (settled.length > 0) {
    const stored = await transaction(runtime.db, (tx) => store(runtime, tx, settled));
    for (const [sighting, fileId] of stored) sighting.fileId = fileId;
    await wake(runtime, "intake");
  }

  await forEach(runtime, sightings, async ({ path, name, stats, fileId, marker }) => {
    if (fileId === undefined) return;
    // Another file may have taken the name since, and it must have its own turn.
    if ((await lstat(path, { bigint: true })).ino !== stats.ino) return;
    await moveToTaken(runtime, path, name, fileId);
    if (marker) await rm(marker.path, { force: true });
  });
}

async function store(runtime: Runtime, tx: Connection, settled: readonly Sighting[]) {
  const fileIds = new Map<Sighting, number>();
  const fresh: [StoredFile, Sighting][] = [];
  await forEach(runtime, settled, async (sighting) => {
    const [earlier] = await select<{ id: number }>(
      tx,
      "select id from pipeline.file where inbox_entry = $1",
      [sighting.entry],
    );
    const file = earlier ? undefined : await storeIfUnchanged(runtime, tx, sighting);
    if (earlier) fileIds.set(sighting, earlier.id);
    if (!file) return;
    fileIds.set(sighting, file.id);
    fresh.push([file, sighting]);
  });
  const sender = { processingDate: today(runtime.settings), submittedBy: "inbox" };
  for (const [file, { office, folder }] of fresh) {
    const user = userOf(folder);
    const rights = user === undefined ? { office } : await rightsOf(tx, runtime.systems, user);
    await joinOpenCycle(tx, { ...sender, ...rights }, file);
  }
  return fileIds;
}

async function storeIfUnchanged(
  { systems }: Runtime,
  tx: Connection,
  sighting: Sighting,
): Promise<StoredFile | undefined> {
  let kept: StoredFile | undefined;
  await tx.query("savepoint file");
  try {
    const file = await storeFile(tx, sighting.name, bytesAt(sighting.path)(), sighting);
    await relateToNamesake(tx, systems, sighting, file);
    if (await isUnchanged(sighting)) kept = file;
  } finally {
    await tx.query(kept ? "release savepoint file" : "rollback to savepoint file");
  }
  return kept;
}

/** An entry that fails is rejected, or left for the next scan. It never holds up the others. */
async function forEach(
  runtime: Runtime,
  sightings: readonly Sighting[],
  step: (sighting: Sighting) => Promise<void>,
): Promise<void> {
  for (const sighting of sightings) {
    await step(sighting)
      .catch((error: NodeJS.ErrnoException) => rejectIfUnreadable(runtime, sighting, error))
      .catch((error: NodeJS.ErrnoException) => {
        if (error.code === "ENOENT" || error.message === sighting.trouble) return;
        sighting.trouble = error.message;
        runtime.log.warn({ file: sighting.name, problem: error.message }, "left in the inbox");
      });
  }
}

async function rejectIfUnreadable(
  runtime: Runtime,
  { path, name, marker }: Sighting,
  error: NodeJS.ErrnoException,
): Promise<void> {
  const { code, syscall, message } = error;
  const isShut = code === "EACCES" && syscall === "open" && String(error.path) === String(path);
  if (!isShut && !(error instanceof UnreadableInput)) throw error;
  await reject(runtime, path, name, isShut ? "Fundline has no permission to read it" : message);
  if (marker) await rm(marker.path, { force: true });
}
