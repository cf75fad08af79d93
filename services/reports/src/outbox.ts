import { dirname, join } from "node:path";
import {
  closeFolder,
  type Connection,
  makeFolder,
  ownOutbox,
  type Runtime,
  select,
  storedBytes,
  syncFolder,
} from "@fundline/platform";
import { readingAhead } from "@fundline/shared";
import { handOver, type Parcel } from "./hand-over.ts";
import { publish, removeStrays, writeCopy } from "./outbox-files.ts";

/** Joins names, some of them users' text, into a path that cannot leave the outbox. */
export function outboxPath(names: readonly string[]): string {
  return names.map((name) => name.replace(/[^A-Za-z0-9._-]|^\./g, "_") || "_").join("/");
}

interface Due extends Parcel {
  readonly whole: string | null;
  readonly permanent: boolean;
}

/** So many files share each wait for the disk. */
const AT_ONCE = 32;

/** Copies a task's outputs to the outbox. What cannot be written stays due, and is swept up later. */
export async function deliver(runtime: Runtime, db: Connection, taskId: number): Promise<void> {
  const sql = `select id, task_id, path, sha256, whole, permanent, staged, ruling, problem from pipeline.output
               where task_id = $1 and delivered_at is null and id > $2 order by id limit ${AT_ONCE}`;
  const folders = new Set<string>();
  for (
    let outputs = await select<Due>(db, sql, [taskId, 0]);
    outputs.length > 0;
    outputs = await select<Due>(db, sql, [taskId, outputs.at(-1)?.id])
  ) {
    const failures = new Map<Due, unknown>();
    for (const output of outputs.filter(({ permanent }) => permanent))
      await handOver(runtime, db, output, contentOf(db, output)).catch((error: unknown) =>
        failures.set(output, error),
      );
    const reports = outputs.filter(({ permanent }) => !permanent);
    for (const folder of await copyReports(runtime, db, reports, failures)) folders.add(folder);

    await db.query(
      "update pipeline.output set delivered_at = now(), problem = null where id = any($1)",
      [outputs.filter((output) => !failures.has(output)).map(({ id }) => id)],
    );
    for (const [{ id, path, problem }, error] of failures) {
      const { message } = error as Error;
      // A hidden copy has a new name at each try.
      const cause = message.replace(/[0-9a-f-]{36}\.part/g, "*.part");
      if (cause === problem) continue;
      runtime.log.warn({ path, problem: cause }, "a file is not in the outbox; will keep trying");
      await db.query("update pipeline.output set problem = $2 where id = $1", [id, cause]);
    }
  }
  for (const folder of folders) await removeStrays(folder, copyPrefix(taskId));
}

const copyPrefix = (taskId: number) => `.task-${taskId}-`;

function contentOf(db: Connection, { id, whole }: Due) {
  return whole ?? readingAhead(storedBytes(db, "output", id)());
}

/** Puts reports on disk under their names, in order, and gives their folders. */
async function copyReports(
  { settings }: Runtime,
  db: Connection,
  reports: readonly Due[],
  failures: Map<Due, unknown>,
): Promise<Iterable<string>> {
  const outbox = ownOutbox(settings);
  const pathOf = ({ path }: Due) => join(outbox, path);
  const copies = new Map<Due, string>();
  const folders = new Set<string>();
  async function step(work: (report: Due) => Promise<unknown>, report: Due): Promise<void> {
    if (!failures.has(report)) await work(report).catch((error) => failures.set(report, error));
  }

  async function prepare(report: Due) {
    const folder = dirname(pathOf(report));
    if (folders.has(folder)) return;
    await makeFolder(folder, settings.outboxMode);
    if (folders.size === 0) await closeFolder(outbox, settings.outboxMode);
    folders.add(folder);
  }
  async function write(report: Due) {
    const [prefix, content] = [copyPrefix(report.task_id), contentOf(db, report)];
    copies.set(report, await writeCopy(pathOf(report), prefix, content, settings.outboxMode));
  }
  const name = (report: Due) => publish(copies.get(report) ?? "", pathOf(report), report.sha256);

  for (const report of reports) await step(prepare, report);
  await Promise.all(reports.filter(({ whole }) => whole !== null).map((each) => step(write, each)));
  // The large ones are read from the one connection.
  for (const report of reports) if (report.whole === null) await step(write, report);
  for (const report of reports) await step(name, report);
  for (const folder of folders) await syncFolder(folder);
  return folders;
}
