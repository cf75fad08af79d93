import { editService } from "@fundline/edit";
import { intakeService } from "@fundline/intake";
import { pas, payer } from "@fundline/pas";
import {
  JOURNAL_COLUMNS,
  OLDEST_FIRST,
  readJournalLine,
  readRegisterPages,
  SELECT_WAITING,
  type WaitingRow,
} from "@fundline/pas/parts";
import {
  type Connection,
  copyLines,
  createLog,
  type Database,
  findSubmissions,
  openStorage,
  type Queues,
  readSettings,
  type Runtime,
  select,
  type Sender,
  snapshot,
  type Stage,
  storeFile,
  type Submission,
  type System,
  submitCycle,
  submitOrder,
  submitRun,
  tallyFaults,
  transaction,
  wake,
} from "@fundline/platform";
import { csvRows } from "@fundline/shared";
import { tracs } from "@fundline/tracs";
import { updateService } from "@fundline/update";
import type { Step } from "../script.ts";
import type { Driver, Entry, Line, Outcome } from "./driver.ts";
import { correctionOf, runOrders, sheetRows, tableCommand, transmission } from "./orders.ts";
import { registerLines, toEntry, toLine } from "./readings.ts";

const TRACS = tracs(payer);
export const SYSTEMS: readonly System[] = [pas, TRACS];
const SERVICES = [intakeService, editService, updateService];

export interface PostgresDriver extends Driver {
  readonly db: Database;
  /** Submits anything, and sees it through. */
  act(submit: (tx: Connection) => Promise<unknown>): Promise<Outcome>;
}

/** The real services on an empty database, with a list in the place of their queues. */
export async function onPostgres(url: string, home: string): Promise<PostgresDriver> {
  const settings = readSettings({ DATABASE_URL: url, FUNDLINE_HOME: home });
  const storage = await openStorage(settings, createLog("silent"), SYSTEMS);
  const { db } = storage;
  const jobs = new Map<string, readonly [Stage, object]>();
  const add: Queues["add"] = async (stage, added) => {
    for (const job of added) jobs.set(stage + JSON.stringify(job), [stage, job]);
  };
  const runtime: Runtime = { ...storage, queues: { add } as Queues, faults: tallyFaults() };
  const running = new AbortController().signal;
  const seen = { submission: 0, seq: 0 };

  async function work(): Promise<void> {
    await wake(runtime, "intake", "update");
    for (const [key, [stage, job]] of jobs) {
      jobs.delete(key);
      await SERVICES.find((service) => service.stage === stage)?.handle(runtime, job, running);
    }
  }

  async function observe(tx: Connection): Promise<Outcome> {
    const { submission: after, seq } = seen;
    const submissions = await findSubmissions(tx, "s.id > $1", [after]);
    const stuck = submissions.find(({ state }) => state !== "done");
    if (stuck) throw new Error(`submission ${stuck.id} is ${stuck.state}: ${stuck.problem}`);
    const lines: Line[] = [];
    const listed = submissions
      .filter(({ command }) => command?.type !== "correct")
      .map(({ id }) => id);
    for await (const page of readRegisterPages(tx, "submission_id = any($1)", [listed]))
      lines.push(...registerLines(page));
    const journal = await journalAfter(tx, seq);
    seen.submission += submissions.length;
    seen.seq += journal.length;
    const waiting = await select<WaitingRow>(
      tx,
      `${SELECT_WAITING} where until_turn is null order by ${OLDEST_FIRST}`,
    );
    return {
      refused: submissions.some(isRefused),
      lines,
      journal,
      waiting: waiting.map((row) =>
        toLine(row.number, row.line, "recycled", row.entered, row.findings),
      ),
      paymentFiles: await paymentFiles(tx, submissions),
      voucherId: await voucherIdOf(tx, submissions),
    };
  }

  async function act(submit: (tx: Connection) => Promise<unknown>): Promise<Outcome> {
    await transaction(db, submit);
    await work();
    return transaction(db, observe);
  }

  return {
    db,
    act,
    take: (step) =>
      act((tx) => submitStep(tx, step, { processingDate: step.day, submittedBy: "clerk" })),
    verify: () =>
      snapshot(db, async (tx) => {
        const found: string[] = [];
        for (const system of SYSTEMS) {
          for await (const { check, differences } of system.verify(tx))
            found.push(...differences.map((difference) => `${check}: ${difference}`));
        }
        return found;
      }),
    close: storage.close,
  };
}

export async function submitStep(tx: Connection, step: Step, sender: Sender): Promise<unknown> {
  switch (step.verb) {
    case "send": {
      const rows = sheetRows(step);
      const columns = [...new Set(rows.flatMap(Object.keys))];
      return submitCycle(tx, sender, [await storeFile(tx, "batch.csv", csvRows(columns, [rows]))]);
    }
    case "voucher":
      return submitCycle(tx, sender, [await storeFile(tx, "voucher.mat", [transmission(step)])]);
    case "run":
      return submitRun(tx, SYSTEMS, sender, runOrders(step));
    case "load":
    case "unload": {
      const command = tableCommand(step);
      const system = command.table === "contracts" ? TRACS.name : pas.name;
      return submitOrder(tx, sender, { system, command });
    }
    default: {
      const command = { type: "correct", corrections: [correctionOf(step)] };
      return submitCycle(tx, sender, [{ system: pas.name, command }]);
    }
  }
}

function isRefused({ system, command, result, tally }: Submission): boolean {
  const { refusal, problems = [] } = (result ?? {}) as { refusal?: string; problems?: unknown[] };
  const isSingle = command ? command.type === "correct" : system === TRACS.name;
  return refusal !== undefined || problems.length > 0 || (isSingle && tally?.posted === 0);
}

async function journalAfter(tx: Connection, seq: number): Promise<Entry[]> {
  const entries: Entry[] = [];
  const tacAt = JOURNAL_COLUMNS.indexOf("tac");
  const sql = `select ${JOURNAL_COLUMNS} from pas.journal where seq > ${seq} order by seq`;
  for await (const lines of copyLines(tx, sql)) {
    for (const text of lines) {
      const row = readJournalLine(text);
      const tac = text.split("\t", tacAt + 2).slice(tacAt);
      entries.push(toEntry(row.seq, tac.join(""), { ...row, line: Number(row.line) }));
    }
  }
  return entries;
}

/** Of all that the writer asks the reports service for, only these are made. */
async function paymentFiles(tx: Connection, submissions: readonly Submission[]): Promise<string[]> {
  const tasks = await select<{ submission_id: number; request: { type: string } }>(
    tx,
    `with taken as (update pipeline.task set state = 'done' where state = 'waiting' returning *)
     select * from taken order by id`,
  );
  const files: string[] = [];
  for (const { submission_id, request } of tasks) {
    const submission = submissions.find(({ id }) => id === submission_id);
    if (!submission || request.type !== "payment-file") continue;
    for await (const { content } of pas.produce(tx, request, submission)) {
      let text = "";
      for await (const part of content) text += part;
      files.push(text);
    }
  }
  return files;
}

async function voucherIdOf(tx: Connection, [first]: readonly Submission[]) {
  if (first?.system !== TRACS.name || first.command) return undefined;
  for await (const { outcomes } of TRACS.outcomes(tx, first.id)) return outcomes[0]?.voucherId;
  return undefined;
}
