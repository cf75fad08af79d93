import { lstat, realpath, stat } from "node:fs/promises";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import {
  type Queryable,
  repeat,
  type Running,
  type Runtime,
  select,
  type Settings,
  within,
} from "@fundline/platform";
import { type InboxFile, inboxOf, type Listing, listInbox, type Reason } from "./listing.ts";
import { secondsSince, type Sighting } from "./sightings.ts";
import { GRACE_SECONDS, NO_WORKER, type Untaken, untakenIn } from "./untaken.ts";

// An intake worker says in Postgres what it is not taking. Where none does, whoever asks looks for itself.

const SURVEY_MS = 1000;
const FRESH_SECONDS = 8;

/** A share whose server is down may neither answer nor fail. */
const ANSWER_MS = 3000;

const UNMOUNTED = {
  cause: "gone",
  why: "it was a mount, and nothing is mounted there now",
} as const;

interface Look extends Listing {
  /** Undefined if that cannot be told. */
  readonly mounted?: boolean;
}

const troubled = (reason: Reason): Look => ({
  files: [],
  passedOver: [{ ...reason, name: "", office: undefined }],
});

/** Each look that hangs takes one of Node's four threads for files, so there is one at a time. */
const looking = new Map<string, Promise<Look>>();

function lookAt(settings: Settings): Promise<Look> {
  const inbox = inboxOf(settings);
  const look =
    looking.get(inbox) ??
    Promise.all([listInbox(settings), isMount(inbox).catch(() => undefined)])
      .then(([listing, mounted]) => ({ ...listing, mounted }))
      .finally(() => looking.delete(inbox));
  looking.set(inbox, look);
  return within(ANSWER_MS, look).catch(() =>
    troubled({ cause: "unreadable", why: `it has not answered within ${ANSWER_MS / 1000} s` }),
  );
}

async function isMount(folder: string): Promise<boolean> {
  const real = await realpath(folder);
  return (await stat(real)).dev !== (await stat(dirname(real))).dev;
}

/** A share that is unmounted leaves an empty folder. Once a file comes there, the folder is the inbox. */
export function allowingForMount(look: Look, wasMounted: boolean): Look {
  if (!wasMounted || look.mounted !== false || look.files.length > 0) return look;
  return { files: [], passedOver: [...troubled(UNMOUNTED).passedOver, ...look.passedOver] };
}

/** It has a loop of its own, so that it still speaks while the taking of files is stuck. */
export function surveyInbox(runtime: Runtime, sightings: () => readonly Sighting[]): Running {
  const { db, settings } = runtime;
  const place = [hostname(), inboxOf(settings)];
  let firstSeen = new Map<string, number>();
  let mounted: boolean | undefined;

  const surveying = repeat(runtime, "inbox survey", SURVEY_MS, async () => {
    const sql = "select from pipeline.inbox where (host, folder) = ($1, $2) and mounted";
    mounted ??= (await select(db, sql, place)).length > 0;
    const look = allowingForMount(await lookAt(settings), mounted);
    mounted = look.mounted ?? mounted;

    const [earlier, known] = [firstSeen, new Map(sightings().map((each) => [each.entry, each]))];
    firstSeen = new Map();
    const seenFor = (key: string) => {
      const at = earlier.get(key) ?? performance.now();
      firstSeen.set(key, at);
      return Math.floor(secondsSince(at));
    };
    const pathOf = ({ folder, name }: InboxFile) => join(folder, name);
    const lying = new Map(look.files.map((file) => [pathOf(file), seenFor(`/${pathOf(file)}`)]));
    const untaken = untakenIn(look, settings, {
      watched: ({ entry }) => ({ ...known.get(entry), stillSeconds: seenFor(entry) }),
      troubledFor: (name) => seenFor(`/${name}`),
    }).flatMap((each) => {
      if (each.cause !== "arriving") return each;
      // Its age is that of its name, since each write makes the file new.
      const seconds = lying.get(each.name) ?? 0;
      return seconds > GRACE_SECONDS ? { ...each, seconds } : [];
    });
    await db.query(
      `insert into pipeline.inbox values ($1, $2, true, $3, $4, now()) on conflict (host, folder)
       do update set watched = true, mounted = $3, untaken = $4, seen_at = now()`,
      [...place, mounted, JSON.stringify(untaken)],
    );
  });
  return {
    async stop() {
      await surveying.stop();
      const sql = `
        with old as (delete from pipeline.inbox where seen_at < now() - interval '1 day' and (host, folder) <> ($1, $2))
        update pipeline.inbox set watched = false where (host, folder) = ($1, $2)`;
      await db.query(sql, place).catch(() => {});
    },
  };
}

interface Survey {
  readonly own: boolean;
  readonly fresh: boolean;
  readonly mounted: boolean;
  readonly seconds: number;
  readonly untaken: readonly Untaken[];
}

/** What is not being taken, in every inbox of the books or only in this host's. */
export async function untakenNow(
  { db, settings }: { db: Queryable; settings: Settings },
  only?: "this host",
): Promise<Untaken[]> {
  const surveys = await select<Survey>(
    db,
    `select (host, folder) = ($1, $2) as own, watched and abs(seconds) < $3 as fresh, mounted, seconds, untaken
     from (select *, extract(epoch from now() - seen_at)::integer as seconds from pipeline.inbox) i order by seconds`,
    [hostname(), inboxOf(settings), FRESH_SECONDS],
  );
  const own = surveys.find((survey) => survey.own);
  const fresh = surveys.filter((survey) => survey.fresh && (survey.own || !only));
  const told = fresh.flatMap(({ untaken }) => untaken);
  if (own?.fresh) return told;

  // Another host may be watching the same folder, and the console's host need have no inbox at all.
  const named = new Set(told.map(({ name }) => name));
  const expected = own !== undefined || (await isThere(inboxOf(settings)));
  const look = allowingForMount(await lookAt(settings), own?.mounted ?? false);
  const seen = (expected ? untakenIn(look, settings) : []).filter(
    ({ name, seconds }) =>
      fresh.length === 0 ||
      (!named.has(name) && (seconds ?? Infinity) > settings.settleSeconds + 2 * GRACE_SECONDS),
  );
  const [last] = surveys;
  if (!last || last.own || fresh.length > 0) return [...told, ...seen];
  const { seconds } = last;
  const failing = seconds > settings.stuckSeconds;
  return [{ ...NO_WORKER, name: "", office: null, seconds, count: 1, failing }, ...seen];
}

/** A link that leads nowhere is there, and so is what does not answer. */
function isThere(path: string): Promise<boolean> {
  if (looking.has(path)) return Promise.resolve(true);
  return within(ANSWER_MS / 3, lstat(path)).then(
    () => true,
    ({ code }: NodeJS.ErrnoException) => code !== "ENOENT",
  );
}
