import { type BigIntStats, createReadStream } from "node:fs";
import { lstat, readdir } from "node:fs/promises";
import { sep } from "node:path";
import type { Runtime } from "@fundline/platform";
import { type Bytes, LIMITS, openInput, UnreadableInput } from "@fundline/shared";

/** Hidden files, editors' lock and backup files, and transfers that are still running. */
const TEMPORARY_NAME =
  /^[.~#]|~$|\.(tmp|temp|part|partial|filepart|crdownload|download|swp|lock)$|^(thumbs\.db|desktop\.ini)$/i;

/** An inbox entry, for as long as it stays unchanged. */
export interface Sighting {
  readonly name: string;
  /** Bytes, since a name need not be UTF-8. */
  readonly path: Buffer;
  /** The office whose folder it is in, and to which it is held. */
  readonly office: string | undefined;
  readonly stats: BigIntStats;
  /** Changes whenever the file does. */
  readonly entry: string;
  readonly unchangedSince: number;
  stopsShort?: boolean;
  /** Set once it is stored, and only the move is left. */
  fileId?: number;
  /** The last fault that was logged for it. */
  trouble?: string;
}

/** The office that a folder of the inbox is for: `5`, `05`, `region-05`, `H` or `headquarters`. */
function officeOf(folder: string): string | undefined {
  if (/^([0-9HL]|headquarters|loccs)$/i.test(folder)) return folder.charAt(0).toUpperCase();
  return /^(region-)?(0[1-9]|10)$/i.test(folder) ? folder.slice(-1) : undefined;
}

/** The entries of the inbox and of its offices' folders, oldest first. */
export async function scan(inbox: string, earlier: readonly Sighting[]): Promise<Sighting[]> {
  const known = new Map(earlier.map((sighting) => [sighting.entry, sighting]));
  const found: Sighting[] = [];
  async function look(folder: string, office?: string): Promise<void> {
    for (const rawName of await readdir(folder, { encoding: "buffer" })) {
      const name = rawName.toString();
      if (TEMPORARY_NAME.test(name)) continue;
      const path = Buffer.concat([Buffer.from(folder + sep), rawName]);
      const stats = await lstat(path, { bigint: true }).catch(() => undefined);
      if (!stats) continue;
      const within = office === undefined && stats.isDirectory() ? officeOf(name) : undefined;
      const entry = entryOf(name, stats);
      // One office's unreadable folder must not stop the others'.
      if (within) await look(folder + sep + name, within).catch(() => {});
      else
        found.push(
          known.get(entry) ?? {
            name,
            path,
            office,
            stats,
            entry,
            unchangedSince: performance.now(),
          },
        );
    }
  }
  await look(inbox);
  return found.toSorted(
    (a, b) => Number(a.stats.mtimeNs - b.stats.mtimeNs) || (a.name < b.name ? -1 : 1),
  );
}

function entryOf(name: string, { ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  return [name, ino, size, mtimeNs, ctimeNs].join(" ");
}

export async function isUnchanged({ name, path, entry }: Sighting): Promise<boolean> {
  return entryOf(name, await lstat(path, { bigint: true })) === entry;
}

/** Opens the file only when it is read: a stream that fails with no reader ends the process. */
export function bytesIn({ path }: Sighting): Bytes {
  return async function* () {
    yield* createReadStream(path);
  };
}

/** A file that is empty, or stops inside a batch, is given longer: its sender may only have paused. */
export async function hasSettled(runtime: Runtime, sighting: Sighting): Promise<boolean> {
  const { settleSeconds, unfinishedSeconds } = runtime.settings;
  const stillFor = (performance.now() - sighting.unchangedSince) / 1000;
  if (stillFor < settleSeconds) return false;
  if (!sighting.stats.isFile()) throw new Error("only plain files are taken, not folders or links");
  if (sighting.stats.size > LIMITS.fileBytes) {
    throw new UnreadableInput(
      `it is larger than the limit of ${LIMITS.fileBytes.toLocaleString("en-US")} bytes`,
    );
  }
  sighting.stopsShort ??= sighting.stats.size === 0n || (await stopsShort(runtime, sighting));
  return !sighting.stopsShort || stillFor >= unfinishedSeconds;
}

async function stopsShort({ systems }: Runtime, sighting: Sighting): Promise<boolean> {
  try {
    const input = await openInput(bytesIn(sighting));
    for (const system of systems) if (await system.stopsShort(input)) return true;
  } catch {
    // The same fault is met again when the file is stored or split, and is reported there.
  }
  return false;
}
