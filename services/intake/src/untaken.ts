import { join } from "node:path";
import type { Settings } from "@fundline/platform";
import { counted, groupBy } from "@fundline/shared";
import type { InboxFile, Listing, Reason } from "./listing.ts";

/** Something that lies in the inbox and is not being taken, or the inbox itself. */
export interface Untaken extends Reason {
  /** Under the inbox, and blank for the inbox itself. */
  readonly name: string;
  /** The office whose folder it is in. */
  readonly office: string | null;
  /** Since it was last written or moved. Null where nobody saw the trouble begin. */
  readonly seconds: number | null;
  /** More than one where it stands for the rest of a long list. */
  readonly count: number;
  /** Whether it fails the health check. */
  readonly failing: boolean;
}

/** What a watcher knows of a file. */
export interface Watched {
  readonly stillSeconds: number;
  readonly unfinished?: string | false;
  readonly trouble?: string;
}

/** What a worker in good order may need to take a file that is due. */
export const GRACE_SECONDS = 5;

const NAMED_OF_A_CAUSE = 20;

export const NO_WORKER = {
  cause: "no-worker",
  why: "no intake worker is watching the inbox",
} as const;

/** `watched` is absent where there is no worker. `troubledFor` is for what has no time of its own. */
export function untakenIn(
  { files, passedOver }: Listing,
  settings: Settings,
  watcher?: { watched(file: InboxFile): Watched; troubledFor(name: string): number },
): Untaken[] {
  const ageOf = ({ ctimeMs }: InboxFile["stats"]) =>
    Math.max(0, Math.floor((Date.now() - Number(ctimeMs)) / 1000));
  const others = passedOver.map(({ name, office = null, stats, cause, why }) => ({
    name,
    office,
    cause,
    why,
    seconds: stats ? ageOf(stats) : (watcher?.troubledFor(name) ?? null),
    count: 1,
    failing: cause === "gone" || cause === "unreadable",
  }));
  const waiting = files.map((file) => {
    const seconds = ageOf(file.stats);
    const { late = 0, ...reason } =
      lackOfMarker(file, settings) ??
      (watcher
        ? whyWaiting(watcher.watched(file), settings)
        : { ...NO_WORKER, late: seconds - settings.settleSeconds });
    const failing = late > settings.stuckSeconds;
    const name = join(file.folder, file.name);
    return { name, office: file.office ?? null, ...reason, seconds, count: 1, failing };
  });
  return shortened([...others, ...waiting]);
}

/** With the seconds for which it should have been taken. */
type Waiting = Reason & { readonly late?: number };

function lackOfMarker({ name, marker }: InboxFile, settings: Settings): Waiting | undefined {
  if (!settings.requireMarker || marker?.stale === false) return undefined;
  const why = marker ? `it was written after ${name}.done was` : `it waits for ${name}.done`;
  return { cause: "no-marker", why };
}

function whyWaiting({ stillSeconds, unfinished, trouble }: Watched, settings: Settings): Waiting {
  const late = stillSeconds - settings[unfinished ? "unfinishedSeconds" : "settleSeconds"];
  if (trouble || late > GRACE_SECONDS)
    return { cause: "not-taken", why: trouble ?? "the intake worker has not come to it", late };
  return unfinished
    ? { cause: "unfinished", why: `${unfinished}, so its sender may only have paused` }
    : { cause: "arriving", why: "it is still being written, or has only just been" };
}

function shortened(all: readonly Untaken[]): Untaken[] {
  const oldestFirst = all.toSorted((a, b) => (b.seconds ?? 0) - (a.seconds ?? 0));
  return [...groupBy(oldestFirst, ({ cause, office }) => `${cause} ${office}`).values()].flatMap(
    (alike) => {
      const rest = alike.slice(NAMED_OF_A_CAUSE);
      const failing = rest.some((each) => each.failing);
      const more = rest[0] && { ...rest[0], count: rest.length, failing };
      return [...alike.slice(0, NAMED_OF_A_CAUSE), ...(more ? [more] : [])];
    },
  );
}

function ageInWords(seconds: number): string {
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return counted(Math.floor(seconds / 60), "minute");
  const hours = Math.floor(seconds / 3600);
  return hours < 48 ? counted(hours, "hour") : counted(Math.floor(hours / 24), "day");
}

export function describeUntaken({ name, count, seconds, why }: Untaken): string {
  const what = name === "" ? "the inbox" : `inbox/${name}`;
  const more = count > 1 ? ` and ${counted(count - 1, "more", "more")}` : "";
  return `${what}${more}${seconds === null ? "" : `, for ${ageInWords(seconds)}`}: ${why}`;
}
