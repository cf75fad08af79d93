import { type BigIntStats, createReadStream } from "node:fs";
import { mkdir, readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import {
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
import { LIMITS, openInput, UnreadableInput } from "@fundline/shared";
import { moveToTaken, reject, returnRejected } from "./folders.ts";

const SCAN_MS = 200;

/** Hidden files, editors' lock and backup files, and transfers that are still running. */
const TEMPORARY_NAME =
  /^[.~#]|~$|\.(tmp|temp|part|partial|filepart|crdownload|download|swp|lock)$|^(thumbs\.db|desktop\.ini)$/i;

interface Sighting {
  readonly name: string;
  readonly path: string;
  readonly stats: BigIntStats;
  /** Changes whenever the file does. */
  readonly entry: string;
  readonly unchangedSince: number;
  stopsShort?: boolean;
}

/** Scans the inbox. Change events would miss network mounts and announce half-written files. */
export function watchInbox(runtime: Runtime): Running {
  const inbox = join(runtime.settings.home, "inbox");
  let sightings: Sighting[] = [];
  return repeat(runtime.log, "inbox scan", SCAN_MS, async () => {
    await mkdir(inbox, { recursive: true });
    sightings = await scan(inbox, sightings);
    const settled: Sighting[] = [];
    for (const sighting of sightings) {
      try {
        if (await hasSettled(runtime, sighting)) settled.push(sighting);
      } catch (error) {
        await rejectUnopened(runtime, sighting, error);
      }
    }
    if (settled.length > 0) await take(runtime, settled);
    await returnRejected(runtime);
  });
}

/** The files in the inbox, oldest first. */
async function scan(inbox: string, earlier: readonly Sighting[]): Promise<Sighting[]> {
  const known = new Map(earlier.map((sighting) => [sighting.entry, sighting]));
  const found: Sighting[] = [];
  for (const item of await readdir(inbox, { withFileTypes: true })) {
    if (!item.isFile() || TEMPORARY_NAME.test(item.name)) continue;
    const path = join(inbox, item.name);
    const stats = await stat(path, { bigint: true }).catch(() => undefined);
    if (!stats) continue;
    const entry = entryOf(item.name, stats);
    found.push(
      known.get(entry) ?? {
        name: item.name,
        path,
        stats,
        entry,
        unchangedSince: performance.now(),
      },
    );
  }
  return found.toSorted(
    (a, b) => Number(a.stats.mtimeNs - b.stats.mtimeNs) || (a.name < b.name ? -1 : 1),
  );
}

function entryOf(name: string, { ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  return [name, ino, size, mtimeNs, ctimeNs].join(" ");
}

/** A file that is empty, or stops inside a batch, is given longer: its sender may only have paused. */
async function hasSettled({ settings, systems }: Runtime, sighting: Sighting): Promise<boolean> {
  const stillFor = (performance.now() - sighting.unchangedSince) / 1000;
  if (stillFor < settings.settleSeconds) return false;
  if (sighting.stats.size > LIMITS.fileBytes) {
    throw new UnreadableInput(
      `it is larger than the limit of ${LIMITS.fileBytes.toLocaleString("en-US")} bytes`,
    );
  }
  if (sighting.stopsShort === undefined) {
    sighting.stopsShort = sighting.stats.size === 0n;
    try {
      const input = await openInput(() => createReadStream(sighting.path));
      for (const system of systems) sighting.stopsShort ||= await system.stopsShort(input);
    } catch (error) {
      // Such a file is stored like any other, and rejected when it is split.
      if (!(error instanceof UnreadableInput)) throw error;
    }
  }
  return !sighting.stopsShort || stillFor >= settings.unfinishedSeconds;
}

async function rejectUnopened(
  runtime: Runtime,
  { path, name }: Sighting,
  error: unknown,
): Promise<void> {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === "ENOENT") return;
  if (code !== "EACCES" && !(error instanceof UnreadableInput)) throw error;
  await reject(runtime, path, name, code ? "Fundline has no permission to read it" : message);
}

/** Stores files that settled together in one cycle, and only then moves them aside. */
async function take(runtime: Runtime, settled: readonly Sighting[]): Promise<void> {
  const sender = { processingDate: today(runtime.settings), submittedBy: "inbox" };
  const taken = await transaction(runtime.db, async (tx) => {
    const files = new Map<Sighting, number>();
    const fresh: StoredFile[] = [];
    for (const sighting of settled) {
      const [earlier] = await select<{ id: number }>(
        tx,
        "select id from pipeline.file where inbox_entry = $1",
        [sighting.entry],
      );
      if (earlier) {
        files.set(sighting, earlier.id);
        continue;
      }
      await tx.query("savepoint file");
      const file = await storeFile(
        tx,
        sighting.name,
        createReadStream(sighting.path),
        sighting.entry,
      );
      if (entryOf(sighting.name, await stat(sighting.path, { bigint: true })) === sighting.entry) {
        files.set(sighting, file.id);
        fresh.push(file);
      } else {
        await tx.query("rollback to savepoint file");
      }
    }
    for (const file of fresh) await joinOpenCycle(tx, sender, file);
    return files;
  });
  await wake(runtime, "intake");
  for (const [{ path, name }, fileId] of taken) await moveToTaken(runtime, path, name, fileId);
}
