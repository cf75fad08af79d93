import { type Queryable, select, type System } from "@fundline/platform";
import { counted } from "@fundline/shared";

/** How long a change is reported with no payment waiting, unless its notice is taken away. */
const LINGERS_DAYS = 7;

/** A file that changed after it was taken, and that still needs a person. */
export interface OpenChange {
  readonly name: string;
  readonly system: string | null;
  readonly office: string | null;
  readonly seconds: number;
  readonly paymentsWaiting: number;
  /** The batches that they are in. */
  readonly batches: readonly string[];
  /** Under the home. Null until the file has settled. */
  readonly notice: string | null;
}

/** The batch of each payment that waits, by file. */
export async function waitingOnChanges(db: Queryable, systems: readonly System[]) {
  const waiting = new Map<number, readonly string[]>();
  for (const system of systems) {
    for (const [id, batches] of (await system.waitingOnChanges?.(db)) ?? [])
      waiting.set(id, [...(waiting.get(id) ?? []), ...batches]);
  }
  return waiting;
}

export async function openChanges(db: Queryable, systems: readonly System[]) {
  const waiting = await waitingOnChanges(db, systems);
  const rows = await select<Omit<OpenChange, "paymentsWaiting" | "batches"> & { id: number }>(
    db,
    `select f.id, name, system, office, extract(epoch from now() - noticed_at)::integer as seconds,
            'rejected/' || notice || '.reason.txt' as notice
     from pipeline.changed_file c join pipeline.file f on f.id = c.file_id join pipeline.submission s on s.file_id = f.id
     where state <> 'rejected' and (f.id = any($1) or lingers and noticed_at > now() - make_interval(days => $2))
     order by f.id`,
    [[...waiting.keys()], LINGERS_DAYS],
  );
  return rows.map(({ id, ...change }): OpenChange => {
    const batches = waiting.get(id) ?? [];
    return { ...change, paymentsWaiting: batches.length, batches: [...new Set(batches)] };
  });
}

export function describeChange({ name, paymentsWaiting, batches, notice }: OpenChange): string {
  const where = `${batches.slice(0, 5).join(", ")}${batches.length > 5 ? " and others" : ""}`;
  const held =
    paymentsWaiting > 0
      ? `${counted(paymentsWaiting, "payment waits", "payments wait")} for a person, in ${batches.length > 1 ? "batches" : "batch"} ${where}`
      : "What it has not yet paid waits for a person";
  return `${name} changed after it was taken. ${held}.${notice ? ` See ${notice}.` : ""}`;
}
