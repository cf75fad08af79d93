import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type Correction, openCommand, pas } from "@fundline/pas";
import {
  findSubmissions,
  type Routine,
  type RoutineResult,
  type Runtime,
  snapshot,
  submitOnce,
  submitOrder,
  systemNamed,
  waitingApprovals,
} from "@fundline/platform";
import { bytesOf, type Cells, type Day, type Outcome } from "@fundline/shared";
import type { TableCommand } from "@fundline/update";
import { submitVerdict } from "../commands/approvals.ts";
import { submitOpening } from "../commands/open.ts";
import { runCycle } from "../commands/process.ts";
import { runCorrections } from "../commands/recycle.ts";
import { submitRoutine } from "../commands/run.ts";
import { readTableFile } from "../commands/tables.ts";
import { complain, print } from "../terminal.ts";
import { seeThrough } from "../workers.ts";

/** The folder of the home that keeps the demo's files, for a user to start from. */
export const SAMPLES = "samples";

export const [CLERK, APPROVER] = ["demo-clerk", "demo-approver"];

export type Stage = ReturnType<typeof stageOn>;

/** One step of the story. All its figures are what the books answered. */
export const tell = (step: string, ...lines: string[]) =>
  print(...lines.map((line, at) => (at === 0 ? step : "").padEnd(11) + line));

/** The commands that the demo gives. Each keeps its files as samples, and gives back what came of it. */
export function stageOn(runtime: Runtime) {
  const on = (processingDate: Day) => ({ processingDate, submittedBy: CLERK, byUser: true });

  async function sample(name: string, text: string) {
    const folder = join(runtime.settings.home, SAMPLES);
    await mkdir(folder, { recursive: true });
    await writeFile(join(folder, name), text);
    return { name, bytes: bytesOf(text) };
  }

  function outcomesOf(cycleId: number): Promise<Outcome[]> {
    return snapshot(runtime.db, async (tx) => {
      const outcomes: Outcome[] = [];
      for (const { id, system, tally } of await findSubmissions(tx, "s.cycle_id = $1", [cycleId]))
        for await (const page of tally ? systemNamed(runtime, system).outcomes(tx, id) : [])
          outcomes.push(...page.outcomes);
      return outcomes;
    });
  }

  /** The second person approves all that waits. */
  async function approve(day: Day): Promise<void> {
    const sender = { ...on(day), submittedBy: APPROVER };
    for (const { id, summary } of await waitingApprovals(runtime.db)) {
      const { refusal } = (await submitVerdict(runtime, sender, { approval: id })) ?? {};
      if (refusal) throw new Error(`the sample could not ${summary}: ${refusal}`);
    }
  }

  return {
    approve,
    async loadTable(day: Day, system: string, name: string, text: string) {
      const command: TableCommand = await readTableFile(name, await sample(`${name}.csv`, text));
      const submissionId = await submitOnce(runtime, (tx) =>
        submitOrder(tx, on(day), { system, command }),
      );
      await seeThrough(runtime, { submissionId });
      await approve(day);
    },
    async open(day: Day, funds: string, awards: string) {
      const sheets = [
        await sample("funds.csv", funds),
        await sample("awards.csv", awards),
      ] as const;
      const command = await openCommand(...sheets, { final: true, create: true }, complain);
      const result = await submitOpening(runtime, on(day), command);
      if (!result?.awaits)
        throw new Error(`the sample did not open: ${JSON.stringify(result?.faults)}`);
      await approve(day);
      return result;
    },
    async process(day: Day, name: string, text: string) {
      return outcomesOf(await runCycle(runtime, on(day), [await sample(name, text)]));
    },
    async correct(day: Day, corrections: readonly Correction[]) {
      return outcomesOf(await runCorrections(runtime, on(day), corrections));
    },
    /** Gives its notes. */
    async run(day: Day, routine: Routine, omit?: string): Promise<string[]> {
      const { cycleId } = await submitRoutine(runtime, on(day), routine, { final: true, omit });
      const steps = await findSubmissions(runtime.db, "s.cycle_id = $1", [cycleId]);
      const results = steps.flatMap(({ result }) => (result ? [result as RoutineResult] : []));
      const { refusal } = results.find((result) => result.refusal) ?? {};
      if (refusal) throw new Error(`the sample's ${routine} routine was refused: ${refusal}`);
      return results.flatMap(({ notes }) => notes);
    },
    payments: () =>
      snapshot(runtime.db, async (tx) => {
        const payments: Cells[] = [];
        for await (const page of pas.exports.payments?.rows(tx) ?? []) payments.push(...page);
        return payments;
      }),
  };
}
