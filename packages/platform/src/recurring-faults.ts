import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { storable } from "@fundline/shared";
import { type Queryable, select } from "./database.ts";
import { reasonOf } from "./queues/faults.ts";

/** Fewer failures than this, or all in less time, are a restart or a hiccup. */
const TIMES = 3;
const SPAN_MS = 2000;

/** A fault that has not come back within this and two more tries is over, whoever got past it. */
const LAPSE_MS = 15_000;

const PUBLISH_MS = 1000;
const FRESH_SECONDS = 15;

/** A fault that is being tried past, again and again. */
export interface RecurringFault {
  /** What meets it: a service, the queues, or a chore such as the inbox scan. */
  readonly what: string;
  readonly problem: string;
  readonly times: number;
  /** From the first failure to the latest. */
  readonly seconds: number;
  readonly host: string;
}

export interface FaultTally {
  /** `tryMs` is about how long it is until the next try can fail. */
  met(what: string, error: unknown, tryMs?: number): void;
  /** It got somewhere, so its failures so far no longer count. */
  cleared(what: string): void;
  recurring(): RecurringFault[];
}

interface Run {
  readonly problem: string;
  readonly times: number;
  readonly first: number;
  readonly last: number;
  readonly lapses: number;
}

export function tallyFaults(now = () => performance.now()): FaultTally {
  const runs = new Map<string, Run>();
  return {
    met(what, error, tryMs = 0) {
      const last = now();
      const run = runs.get(what);
      const { times, first } = run && run.lapses > last - tryMs ? run : { times: 0, first: last };
      const lapses = last + LAPSE_MS + 2 * tryMs;
      runs.set(what, { problem: storable(reasonOf(error)), times: times + 1, first, last, lapses });
    },
    cleared: (what) => void runs.delete(what),
    recurring: () =>
      [...runs]
        .filter(([, run]) => run.times >= TIMES && run.last - run.first >= SPAN_MS)
        .filter(([, run]) => run.lapses > now())
        .map(([what, { problem, times, first, last }]) => ({
          what,
          problem,
          times,
          seconds: Math.floor((last - first) / 1000),
          host: hostname(),
        })),
  };
}

/** Keeps this process's tally, and copies what recurs to Postgres for `status` and the console. */
export function watchFaults(db: Queryable): FaultTally & { stop(): Promise<void> } {
  const tally = tallyFaults();
  const reporter = randomUUID();
  let published = false;
  let publishing: Promise<void> | undefined;

  async function publish(): Promise<void> {
    const faults = tally.recurring();
    if (faults.length === 0 && !published) return;
    published = true;
    await db.query(
      `with gone as (delete from pipeline.fault where reporter = $1 or seen_at < now() - interval '30 days')
       insert into pipeline.fault select $1, * from json_to_recordset($2)
         as (what text, problem text, times integer, seconds integer, host text)`,
      [reporter, JSON.stringify(faults)],
    );
    published = faults.length > 0;
  }
  // Where Postgres itself is the fault, the log and this process's own tally still tell.
  const publishOnce = () =>
    (publishing ??= publish()
      .catch(() => {})
      .finally(() => (publishing = undefined)));
  const timer = setInterval(publishOnce, PUBLISH_MS).unref();

  return {
    ...tally,
    async stop() {
      clearInterval(timer);
      await publishing;
      if (published) await publishOnce();
    },
  };
}

/**
 * What any process keeps meeting now. With `unfinishedSince`, a query for the time of the oldest
 * work that waits, also what a process met before it gave that work up.
 */
export function publishedFaults(
  db: Queryable,
  unfinishedSince = "null::timestamptz",
): Promise<RecurringFault[]> {
  return select(
    db,
    `select distinct on (what, host) what, problem, times, seconds, host from pipeline.fault
     where abs(extract(epoch from now() - seen_at)) < ${FRESH_SECONDS}
        or seen_at between (${unfinishedSince}) and now()
     order by what, host, seen_at desc`,
  );
}

export function describeFault({ what, problem, times, seconds, host }: RecurringFault): string {
  return `${what} on ${host} has failed ${times} times in ${seconds} s: ${problem}`;
}
