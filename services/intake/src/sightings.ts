import { createReadStream, type PathLike } from "node:fs";
import { lstat } from "node:fs/promises";
import type { Storage } from "@fundline/platform";
import { type Bytes, keptIfSmall, LIMITS, UnreadableInput } from "@fundline/shared";
import { entryOf, type InboxFile } from "./listing.ts";
import { NO_LINE_END, whyUnfinished } from "./unfinished.ts";

/** An inbox file, for as long as it stays unchanged. */
export interface Sighting extends InboxFile {
  readonly unchangedSince: number;
  /** Why its sender may have more to write, or false. Undefined until it has been read. */
  unfinished?: string | false;
  /** Set once it is stored, and only the move is left. */
  fileId?: number;
  /** The last fault that was logged for it. */
  trouble?: string;
}

export function sight(files: readonly InboxFile[], earlier: readonly Sighting[]): Sighting[] {
  const known = new Map(earlier.map((sighting) => [sighting.entry, sighting]));
  return files.map((file) => ({
    unchangedSince: performance.now(),
    ...known.get(file.entry),
    ...file,
    marker: file.marker,
  }));
}

export const secondsSince = (at: number) => (performance.now() - at) / 1000;

export async function isUnchanged({ name, path, entry }: Sighting): Promise<boolean> {
  return entryOf(name, await lstat(path, { bigint: true })) === entry;
}

/** Opens the file only when it is read: a stream that fails with no reader ends the process. */
export function bytesAt(path: PathLike): Bytes {
  return keptIfSmall(async function* () {
    yield* createReadStream(path);
  });
}

/** A file that looks unfinished is given longer: its sender may only have paused. */
export async function hasSettled(
  { settings, systems }: Pick<Storage, "settings" | "systems">,
  sighting: Sighting,
): Promise<boolean> {
  const { marker, path, stats } = sighting;
  const stillFor = secondsSince(sighting.unchangedSince);
  if (stillFor < settings.settleSeconds) return false;
  if (settings.requireMarker && marker?.stale !== false) return false;
  if (stats.size > LIMITS.fileBytes) {
    throw new UnreadableInput(
      `it is larger than the limit of ${LIMITS.fileBytes.toLocaleString("en-US")} bytes`,
    );
  }
  sighting.unfinished ??= (await whyUnfinished(systems, bytesAt(path))) ?? false;
  if (marker && sighting.unfinished === NO_LINE_END) return true;
  return !sighting.unfinished || stillFor >= settings.unfinishedSeconds;
}
