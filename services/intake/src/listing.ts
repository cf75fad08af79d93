import type { BigIntStats } from "node:fs";
import { lstat, readdir } from "node:fs/promises";
import { join, sep } from "node:path";
import type { Settings } from "@fundline/platform";
import { userOf } from "./user-folders.ts";

/** Hidden files, editors' lock and backup files, and transfers that are still running. */
const TEMPORARY_NAME =
  /^[.~#]|~$|\.(tmp|temp|part|partial|filepart|crdownload|download|swp|lock)$|^(thumbs\.db|desktop\.ini)$/i;

const MARKER = /\.done$/i;

/** A sender may set a file's time just after it has written the marker, and some file systems keep even seconds. */
const MARKER_SLACK_NS = 2_000_000_000n;

/** Where taken files go if the inbox is a mount of its own. */
export const TAKEN_WITHIN = ".taken";

export const CAUSES = [
  "arriving",
  "unfinished",
  "no-marker",
  "ignored",
  "not-a-file",
  "not-taken",
  "no-worker",
  "unreadable",
  "gone",
] as const;

export type Cause = (typeof CAUSES)[number];

export interface Reason {
  readonly cause: Cause;
  readonly why: string;
}

export interface InboxFile {
  readonly name: string;
  /** The office's folder, or blank. */
  readonly folder: string;
  /** Bytes, since a name need not be UTF-8. */
  readonly path: Buffer;
  /** The office whose folder it is in, and to which it is held. */
  readonly office: string | undefined;
  readonly stats: BigIntStats;
  /** Changes whenever the file does. */
  readonly entry: string;
  /** Only where markers are required. A stale one is older than the file's last write. */
  readonly marker?: { readonly path: Buffer; readonly stale: boolean };
}

/** What is never taken as it stands. Its name is under the inbox, and blank for the inbox itself. */
export interface PassedOver extends Reason {
  readonly name: string;
  readonly office: string | undefined;
  readonly stats?: BigIntStats;
}

export interface Listing {
  /** Oldest first. */
  readonly files: readonly InboxFile[];
  readonly passedOver: readonly PassedOver[];
}

export const inboxOf = ({ home }: Settings) => join(home, "inbox");

/** The office that a folder of the inbox is for: `5`, `05`, `region-05`, `H` or `headquarters`. */
function officeOf(folder: string): string | undefined {
  if (/^([0-9HL]|headquarters|loccs)$/i.test(folder)) return folder.charAt(0).toUpperCase();
  return /^(region-)?(0[1-9]|10)$/i.test(folder) ? folder.slice(-1) : undefined;
}

export function entryOf(name: string, { ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  return [name, ino, size, mtimeNs, ctimeNs].join(" ");
}

export const inodeIn = (entry: string) => BigInt(entry.split(" ").at(-4) ?? 0);

function faultOf({ code, message }: NodeJS.ErrnoException): Reason {
  return /^(ENOENT|ESTALE|ENOTCONN|EHOSTDOWN|ENODEV)$/.test(code ?? "")
    ? { cause: "gone", why: `it has gone, or leads nowhere (${code})` }
    : { cause: "unreadable", why: `it cannot be read (${code ?? message})` };
}

function whyNotAFile(name: string, stats: BigIntStats, forOffice: boolean): Reason | undefined {
  if (TEMPORARY_NAME.test(name))
    return { cause: "ignored", why: "a hidden or temporary name is ignored until it is renamed" };
  if (stats.isFile()) return undefined;
  if (forOffice && stats.isSymbolicLink())
    return { cause: "unreadable", why: "an office's folder is not read through a link" };
  const why = stats.isDirectory() ? "only offices' folders are read" : "only plain files are taken";
  return { cause: "not-a-file", why };
}

/** All that lies in the inbox and its offices' folders. One that cannot be read stops no other. */
export async function listInbox(settings: Settings): Promise<Listing> {
  const files: InboxFile[] = [];
  const passedOver: PassedOver[] = [];

  async function look(folder: string, office?: string): Promise<void> {
    const at = join(inboxOf(settings), folder);
    const found: InboxFile[] = [];
    for (const rawName of await readdir(at, { encoding: "buffer" })) {
      const name = rawName.toString();
      if (name === TAKEN_WITHIN && folder === "") continue;
      const path = Buffer.concat([Buffer.from(at + sep), rawName]);
      const passOver = (reason: Reason, stats?: BigIntStats) =>
        passedOver.push({ ...reason, name: join(folder, name), office: office ?? within, stats });
      const within = folder === "" ? officeOf(name) : undefined;
      try {
        const stats = await lstat(path, { bigint: true });
        const isFolder = within !== undefined || (folder === "" && userOf(name) !== undefined);
        const reason = whyNotAFile(name, stats, within !== undefined);
        if (isFolder && stats.isDirectory()) await look(name, within);
        else if (reason) passOver(reason, stats);
        else found.push({ name, folder, path, office, stats, entry: entryOf(name, stats) });
      } catch (error) {
        const fault = error as NodeJS.ErrnoException;
        if (fault.code !== "ENOENT") passOver(faultOf(fault));
      }
    }
    for (const file of settings.requireMarker ? withMarkers(found, passedOver) : found)
      files.push(file);
  }

  await look("").catch((error: NodeJS.ErrnoException) =>
    passedOver.push({ ...faultOf(error), name: "", office: undefined }),
  );
  files.sort((a, b) => Number(a.stats.mtimeNs - b.stats.mtimeNs) || (a.name < b.name ? -1 : 1));
  return { files, passedOver };
}

function withMarkers(found: readonly InboxFile[], passedOver: PassedOver[]): InboxFile[] {
  const markers = new Map(
    found.flatMap((each) => (MARKER.test(each.name) ? [[each.name.slice(0, -5), each]] : [])),
  );
  const files = found
    .filter(({ name }) => !MARKER.test(name))
    .map((file) => {
      const marker = markers.get(file.name);
      if (!marker) return file;
      markers.delete(file.name);
      const { mtimeNs, ctimeNs } = file.stats;
      const written = mtimeNs < ctimeNs ? mtimeNs : ctimeNs;
      const stale = marker.stats.ctimeNs + MARKER_SLACK_NS < written;
      return { ...file, marker: { path: marker.path, stale } };
    });
  for (const [marked, { name, folder, office, stats }] of markers) {
    const why = `it is a marker, and there is no ${marked} beside it`;
    passedOver.push({ cause: "ignored", why, name: join(folder, name), office, stats });
  }
  return files;
}
