import {
  type CorrectCommand,
  type Correction,
  HEADER_LINE,
  pas,
  recycleReport,
} from "@fundline/pas";
import {
  type Connection,
  type Runtime,
  type Sender,
  snapshot,
  submitCycle,
  submitOnce,
  today,
} from "@fundline/platform";
import { plainAmount, renderText, UserError } from "@fundline/shared";
import { readAssignment } from "../assignments.ts";
import { printCycle } from "../cycle-results.ts";
import { ACCEPTED, type ExitStatus } from "../exit-status.ts";
import { withRuntime, writingSender } from "../home.ts";
import { print, printJson, writeAll } from "../terminal.ts";
import { seeThrough } from "../workers.ts";
import type { CycleOptions } from "./process.ts";
import { readingBooks } from "./reading-books.ts";

export async function list(given: string | undefined, { json }: CycleOptions): Promise<ExitStatus> {
  const batch = given?.toUpperCase();
  await readingBooks(({ db, settings }) =>
    snapshot(db, async (tx) => {
      if (!json) return writeAll(renderText(await recycleReport(tx, today(settings), batch)));
      for await (const rows of waitingIn(tx, batch)) {
        await printJson(
          rows.map((row) => ({
            ...row,
            amount: typeof row.amount === "bigint" ? plainAmount(row.amount) : undefined,
          })),
        );
      }
    }),
  );
  return ACCEPTED;
}

async function* waitingIn(tx: Connection, batch: string | undefined) {
  for await (const rows of pas.exports.recycle?.rows(tx) ?? [])
    yield rows.filter((row) => (batch ?? row.batch) === row.batch);
}

function lineNumber(given: string, wholeBatch: string): number {
  if (given.toLowerCase() === wholeBatch) return HEADER_LINE;
  if (!/^[1-9]\d{0,8}$/.test(given))
    throw new UserError(
      `the line is "${given}"; expected a number from \`fundline recycle list\`, or "${wholeBatch}"`,
    );
  return Number(given);
}

export function change(
  batch: string,
  line: string,
  assignments: string[],
  options: CycleOptions,
): Promise<ExitStatus> {
  return correctAndPrint(
    [
      {
        batch: batch.toUpperCase(),
        line: lineNumber(line, "header"),
        changes: assignments.map(readAssignment),
      },
    ],
    options,
  );
}

export function remove(batch: string, lines: string[], options: CycleOptions): Promise<ExitStatus> {
  return correctAndPrint(
    lines.map((line) => ({ batch: batch.toUpperCase(), line: lineNumber(line, "all") })),
    options,
  );
}

export function release(
  batch: string,
  lines: string[],
  options: CycleOptions & { readonly reason: string },
): Promise<ExitStatus> {
  const reason = options.reason.trim();
  if (reason === "") throw new UserError("--reason is blank; say why the release is sound");
  return correctAndPrint(
    lines.map((line) => ({ batch: batch.toUpperCase(), line: lineNumber(line, "all"), reason })),
    options,
  );
}

function correctAndPrint(
  corrections: readonly Correction[],
  options: CycleOptions,
): Promise<ExitStatus> {
  const sender = writingSender(options);
  return withRuntime(async (runtime) => {
    const status = await printCycle(
      runtime,
      await runCorrections(runtime, sender, corrections),
      options.json,
    );
    const [first] = corrections;
    if (!options.json && first && (first.changes ?? first.reason))
      await printStillWaiting(runtime, sender, first.batch);
    return status;
  });
}

/** A change that was made may still not be enough, so the user sees what is left of the batch. */
function printStillWaiting(
  { db }: Runtime,
  { processingDate }: Sender,
  batch: string,
): Promise<void> {
  return snapshot(db, async (tx) => {
    let waiting = 0;
    for await (const rows of waitingIn(tx, batch)) waiting += rows.length;
    if (waiting === 0) return print("", `Nothing in batch ${batch} is waiting.`);
    const report = await recycleReport(tx, processingDate, batch);
    await print("");
    await writeAll(renderText({ ...report, title: `Still waiting in batch ${batch}` }));
  });
}

/** Corrections are a cycle of their own, so what they mend posts at once. */
export async function runCorrections(
  runtime: Runtime,
  sender: Sender,
  corrections: readonly Correction[],
): Promise<number> {
  const command: CorrectCommand = { type: "correct", corrections };
  const cycleId = await submitOnce(runtime, (tx) =>
    submitCycle(tx, sender, [{ system: pas.name, command }]),
  );
  await seeThrough(runtime, { cycleId });
  return cycleId;
}
