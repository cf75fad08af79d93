import { lstat, mkdir } from "node:fs/promises";
import { join } from "node:path";
import {
  CLOSED_FOLDER,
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
import { moveToTaken, reject, returnGrown, returnRejected } from "./folders.ts";
import { bytesIn, hasSettled, isUnchanged, scan, type Sighting } from "./sightings.ts";

const SCAN_MS = 200;

/** Scans the inbox. Change events would miss network mounts and announce half-written files. */
export function watchInbox(runtime: Runtime): Running {
  const { settings } = runtime;
  const inbox = join(settings.home, "inbox");
  let sightings: Sighting[] = [];
  const scanning = repeat(runtime, "inbox scan", SCAN_MS, async () => {
    await mkdir(inbox, { recursive: true, mode: CLOSED_FOLDER });
    sightings = await scan(inbox, sightings);
    await take(runtime, sightings);
    await returnRejected(runtime);
  });
  const guarding = repeat(
    runtime,
    "check of taken files",
    Math.max(SCAN_MS, settings.settleSeconds * 1000),
    () => returnGrown(runtime),
  );
  return { stop: async () => void (await Promise.all([scanning.stop(), guarding.stop()])) };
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

  await forEach(runtime, sightings, async ({ path, name, stats, fileId }) => {
    if (fileId === undefined) return;
    // Another file may have taken the name since, and it must have its own turn.
    if ((await lstat(path, { bigint: true })).ino === stats.ino)
      await moveToTaken(runtime, path, name, fileId);
  });
}

async function store(runtime: Runtime, tx: Connection, settled: readonly Sighting[]) {
  const fileIds = new Map<Sighting, number>();
  const fresh: [StoredFile, office: string | undefined][] = [];
  await forEach(runtime, settled, async (sighting) => {
    const [earlier] = await select<{ id: number }>(
      tx,
      "select id from pipeline.file where inbox_entry = $1",
      [sighting.entry],
    );
    const file = earlier ? undefined : await storeIfUnchanged(tx, sighting);
    if (earlier) fileIds.set(sighting, earlier.id);
    if (!file) return;
    fileIds.set(sighting, file.id);
    fresh.push([file, sighting.office]);
  });
  const sender = { processingDate: today(runtime.settings), submittedBy: "inbox" };
  for (const [file, office] of fresh) await joinOpenCycle(tx, { ...sender, office }, file);
  return fileIds;
}

async function storeIfUnchanged(
  tx: Connection,
  sighting: Sighting,
): Promise<StoredFile | undefined> {
  let kept: StoredFile | undefined;
  await tx.query("savepoint file");
  try {
    const file = await storeFile(tx, sighting.name, bytesIn(sighting)(), sighting.entry);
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

function rejectIfUnreadable(
  runtime: Runtime,
  { path, name }: Sighting,
  error: NodeJS.ErrnoException,
): Promise<void> {
  const { code, syscall, message } = error;
  if (code === "EACCES" && syscall === "open")
    return reject(runtime, path, name, "Fundline has no permission to read it");
  if (error instanceof UnreadableInput) return reject(runtime, path, name, message);
  throw error;
}
