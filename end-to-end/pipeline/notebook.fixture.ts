import { pathToFileURL } from "node:url";
import {
  findSubmissions,
  type Queryable,
  select,
  type Sender,
  type Stage,
  STAGES,
  storeFile,
  submitCycle,
  type Submission,
  type System,
  transaction,
  wake,
} from "@fundline/platform";
import { emptyTally } from "@fundline/shared";
import { expect, onTestFinished } from "vitest";
import { startServices } from "../../packages/cli/src/commands/serve.ts";
import { type AgencyOptions, eventually, newAgency, quietRuntime } from "../agency.fixture.ts";

/** Lets a test delay or fail a step. `file` is the first line of a file in intake, else its name. */
export type Meddle = (step: Stage | "end", file: string, db?: Queryable) => unknown;

export const SENDER: Sender = { processingDate: "2025-03-14", submittedBy: "test" };

/** The least that a system can be: it writes each line down. Every line is a commit of its own. */
function notebook(migrations: URL, meddle: Meddle): System<string, null, null> {
  return {
    name: "notebook",
    takes: "any text",
    migrations: { owner: "notebook", folder: migrations },
    catalogue: {},
    tables: [],
    exports: {},
    async split(input) {
      await meddle("intake", input.opening[0] ?? "");
      return (async function* () {
        for (const body of input.opening) yield { records: 1_000_000, body };
      })();
    },
    stopsShort: async () => false,
    async editor(db, sender) {
      await meddle("edit", (sender as Submission).fileName ?? "", db);
      return { edit: () => ({ findings: null, summary: null }), async *preview() {} };
    },
    async post({ tx }, file, chunks) {
      let posted = 0;
      for await (const { body } of chunks) {
        await tx.query("insert into note (line) values ($1)", [body]);
        posted++;
      }
      await meddle("update", file.name, tx);
      return { ...emptyTally(), posted };
    },
    async run({ tx }) {
      await meddle("end", "", tx);
      return { tasks: [{ type: "notes" }] };
    },
    vetTableChanges: async () => [],
    async *produce(tx, _request, { cycleId }) {
      await meddle("reports", "", tx);
      yield { path: [`cycle-${cycleId}.txt`], content: (await notesIn(tx)).join(" ") };
    },
    async *outcomes() {},
    async *verify() {},
    status: async () => ({}),
  };
}

async function notesIn(db: Queryable): Promise<string[]> {
  const notes = await select<{ line: string }>(db, "select line from note order by id");
  return notes.map(({ line }) => line);
}

/** The real services, Postgres and queues, around the notebook system. */
export async function newPipeline(options: AgencyOptions, meddle: Meddle = () => {}) {
  const agency = await newAgency({ ...options, from: "pipeline" });
  agency.write("migrations/001-notes.sql", "create table note (id serial, line text)");
  const system = notebook(pathToFileURL(`${agency.home}/migrations`), meddle);
  const runtime = await quietRuntime(agency.environment, [system]);
  onTestFinished(runtime.close);
  const { db } = runtime;

  return {
    agency,
    runtime,
    notes: () => notesIn(db),
    submissions: () => findSubmissions(db, "true"),

    async start(stages: readonly Stage[] = STAGES) {
      const services = await startServices(runtime, stages);
      onTestFinished(services.stop);
      return services;
    },

    /** Submits one cycle. A file is given as its name and its lines: `{ a: "a1 a2" }`. */
    async submit(files: Record<string, string>): Promise<void> {
      await transaction(db, async (tx) => {
        const stored = [];
        for (const [name, lines] of Object.entries(files))
          stored.push(await storeFile(tx, name, [`${lines.replaceAll(" ", "\n")}\n`]));
        await submitCycle(tx, SENDER, stored);
      });
      await wake(runtime, "intake");
    },

    /** Waits until no work is left. Unless `unaided`, it spares the test the sweeper's pauses. */
    drain: ({ unaided = false } = {}) =>
      eventually(async () => {
        if (!unaided) await wake(runtime, ...STAGES);
        const left = await select(
          db,
          `select id from pipeline.submission where state in ('received', 'ready')
           union all select id from pipeline.task where state = 'waiting'
           union all select id from pipeline.output where delivered_at is null and problem is null`,
        );
        expect(left).toEqual([]);
      }),
  };
}

/** Holds back whoever calls `pass` until the test opens it. */
export function gate() {
  let open = () => {};
  let arrive = () => {};
  const opened = new Promise<void>((resolve) => (open = resolve));
  const reached = new Promise<void>((resolve) => (arrive = resolve));
  return {
    reached,
    open,
    pass() {
      arrive();
      return opened;
    },
  };
}
