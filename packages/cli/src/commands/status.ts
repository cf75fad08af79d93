import { counted } from "@fundline/shared";
import { describeChange, describeUntaken, openChanges, untakenNow } from "@fundline/intake";
import {
  describeFault,
  knownOutbox,
  ownOutbox,
  pipelineStatus,
  STAGES,
  type Storage,
} from "@fundline/platform";
import { operatorNotices } from "@fundline/reports";
import { ACCEPTED, type ExitStatus } from "../exit-status.ts";
import { print, printJson } from "../terminal.ts";
import { readingBooks } from "./reading-books.ts";

const line = (label: string, value: string | number) =>
  `  ${label.padEnd(24)}${value.toLocaleString("en-US")}`;

const SOURCES = { machine: "the machine's own", npm: "the npm copy" };

function postgresOf({ postgres }: Storage, holdsBooks: boolean) {
  const { version, installation, readOnly, cautions } = postgres;
  return {
    version,
    source: installation?.source ?? null,
    folder: installation?.folder ?? null,
    readOnly: readOnly !== undefined,
    cautions: holdsBooks ? cautions : [],
  };
}

function describePostgres({ version, source, folder, readOnly }: ReturnType<typeof postgresOf>) {
  const from = source ? `, ${SOURCES[source]}, from ${folder}` : "";
  return `${version}${from}${readOnly ? ", read-only" : ""}`;
}

export function status({ json }: { json?: boolean }): Promise<ExitStatus> {
  return readingBooks<ExitStatus>(async (storage, found) => {
    const { db, settings, systems } = storage;
    // Without books, the server that answers is only a stand-in.
    const postgres = found || !settings.databaseUrl ? postgresOf(storage, found) : null;
    const notices = await operatorNotices(storage);
    const pipeline = await pipelineStatus(db);
    const inbox = { untaken: await untakenNow(storage), changed: await openChanges(db, systems) };
    const books = await Promise.all(
      systems.map(async (system) => [system.name, await system.status(db)] as const),
    );
    const where = {
      home: settings.home,
      outbox: (await knownOutbox(db))?.folder ?? ownOutbox(settings),
      database: settings.databaseUrl ? "external" : "embedded",
      queues: settings.redisUrl ? "redis" : "postgres",
    };
    if (json) {
      await printJson([
        { ...where, postgres, ...pipeline, inbox, notices, systems: Object.fromEntries(books) },
      ]);
      return ACCEPTED;
    }

    const { workers, waiting, oldestWaitingSeconds, undelivered, setAside } = pipeline;
    await print(
      "Pipeline",
      ...Object.entries(where).map(([label, value]) => line(label, value)),
      ...(postgres ? [line("postgres", describePostgres(postgres))] : []),
      ...(postgres?.cautions ?? []).map((caution) => line("CAUTION", caution)),
      ...STAGES.map((stage) =>
        line(
          stage,
          `${counted(workers[stage], "worker")}, ${waiting[stage].toLocaleString("en-US")} waiting`,
        ),
      ),
      ...(oldestWaitingSeconds === null
        ? []
        : [line("oldest waiting work", `${oldestWaitingSeconds} s`)]),
      ...(undelivered > 0 ? [line("not yet in the outbox", counted(undelivered, "file"))] : []),
      ...(pipeline.outboxProblem ? [line("FAULT", `the outbox: ${pipeline.outboxProblem}`)] : []),
      ...pipeline.faults.map((fault) => line("FAULT", describeFault(fault))),
      ...inbox.untaken.map((each) =>
        line(each.failing ? "NOT TAKEN" : "not taken", describeUntaken(each)),
      ),
      ...inbox.changed.map((change) => line("CHANGED", describeChange(change))),
      ...setAside.map(({ submission, what, problem }) =>
        line("SET ASIDE", `${what}: ${problem}. \`fundline retry ${submission}\` tries it again.`),
      ),
      ...notices.map((notice) => line("NOTE", `${notice}.`)),
      ...books.flatMap(([name, facts]) => [
        name.toUpperCase(),
        ...Object.entries(facts).map(([key, value]) =>
          line(
            key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`),
            value,
          ),
        ),
      ]),
    );
    return ACCEPTED;
  });
}
