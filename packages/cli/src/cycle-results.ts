import { join, relative } from "node:path";
import { describeUnended } from "@fundline/intake";
import {
  type Connection,
  findSubmissions,
  knownOutbox,
  ownOutbox,
  select,
  snapshot,
  type Storage,
  type Submission,
  type System,
  systemNamed,
} from "@fundline/platform";
import { counted, emptyTally, type Outcome, refusedIn } from "@fundline/shared";
import { accountOfOutcomes, describeTally, DONE } from "./account-of-outcomes.ts";
import { ACCEPTED, type ExitStatus, FAILED, REFUSED, worst } from "./exit-status.ts";
import { complain, print, printJson } from "./terminal.ts";

const PATHS_SHOWN = 6;

/** Prints what a finished cycle did, for a person or as JSON, and gives the exit status that it earns. */
export function printCycle(
  storage: Storage,
  cycleId: number,
  json: boolean | undefined,
): Promise<ExitStatus> {
  return snapshot(storage.db, async (tx) => {
    const submissions = await findSubmissions(tx, "s.cycle_id = $1", [cycleId]);
    const account = accountOfOutcomes(DONE);
    const located = (outcome: Outcome) =>
      outcome.response
        ? { ...outcome, response: join(storage.settings.home, "outbox", outcome.response) }
        : outcome;
    let status: ExitStatus = ACCEPTED;

    for (const submission of submissions) {
      const tally = submission.tally ?? emptyTally();
      status = worst(status, reportStoppage(submission), refusedIn(tally) > 0 ? REFUSED : ACCEPTED);
      if (submission.unendedLine)
        complain(`warning: ${submission.fileName}: ${describeUnended(submission.unendedLine)}`);
      for (const unread of submission.unread) complain(`${submission.fileName}: ${unread}`);
      if (!submission.tally) continue;
      const system = systemNamed(storage, submission.system);
      if (tally.posted + refusedIn(tally) === 0) {
        if (submission.command) continue;
        if (system.waitingPlace) {
          if (!json) await print(`${submission.fileName}: in ${system.waitingPlace}`);
          continue;
        }
      }

      const wording = submission.command?.type === "correct" ? { ...DONE, posted: "made" } : DONE;
      if (!json) await print(`${labelOf(submission, system)}: ${describeTally(tally, wording)}`);
      for await (const page of system.outcomes(tx, submission.id, json ? undefined : "troubled")) {
        if (page.notices.length > 0) status = worst(status, REFUSED);
        if (json) page.notices.forEach(complain);
        await (json ? printJson(page.outcomes.map(located)) : account.add(page));
      }
      if (!json) await account.endFile();
    }

    if (!json) await account.end();
    if (!json && submissions.some(({ tally }) => tally?.recycled)) {
      await print(
        "",
        "What is held is tried again in every cycle. `fundline recycle` lists, changes, deletes and releases it.",
      );
    }
    return worst(status, await printOutputs(storage, tx, submissions, json));
  });
}

function labelOf(
  { fileName, command }: Submission,
  { waitingPlace = "the recycle file" }: System,
): string {
  return fileName ?? (command?.type === "correct" ? "Corrections" : `From ${waitingPlace}`);
}

export function reportStoppage({ id, fileName, state, problem }: Submission): ExitStatus {
  const name = fileName ?? "the command";
  if (state === "rejected") complain(`${name} was not taken in: ${problem}`);
  if (state === "set-aside")
    complain(`${name} was set aside, since ${problem}. \`fundline retry ${id}\` tries it again.`);
  return state === "done" ? ACCEPTED : FAILED;
}

async function printOutputs(
  { settings }: Storage,
  tx: Connection,
  submissions: readonly Submission[],
  quiet: boolean | undefined,
): Promise<ExitStatus> {
  type Row = {
    state: string;
    path: string | null;
    problem: string | null;
    permanent: boolean | null;
  };
  const rows = await select<Row>(
    tx,
    `select t.state, o.path, o.permanent, coalesce(o.problem, t.problem) as problem
     from pipeline.task t left join pipeline.output o on o.task_id = t.id
     where t.submission_id = any($1) order by o.path not like 'treasury/%', o.path not like 'headquarters/%', o.id`,
    [submissions.map(({ id }) => id)],
  );
  const failed = rows.find(({ state }) => state === "set-aside");
  const blocked = rows.find(({ path, problem, permanent }) => path && problem && !permanent);
  if (failed)
    complain(`the books are up to date, but their reports were set aside, since ${failed.problem}`);
  if (blocked)
    complain(
      `the outbox cannot be written (${blocked.problem}). Its files are kept, and are copied once it can be.`,
    );

  for (const { path, problem } of rows.filter((row) => row.permanent && row.problem))
    complain(`${path} is kept, and is not in the outbox yet: ${problem}.`);

  const outbox = ownOutbox(settings);
  const agencys = (await knownOutbox(tx))?.folder ?? outbox;
  const paths = rows.flatMap(({ path, problem, permanent }) => {
    if (!path || problem) return [];
    return permanent && agencys !== outbox ? join(agencys, path) : path;
  });
  const nearby = relative(".", outbox);
  if (!quiet && paths.length > 0) {
    const more =
      paths.length > PATHS_SHOWN
        ? [`  and ${counted(paths.length - PATHS_SHOWN, "more", "more")}`]
        : [];
    await print(
      "",
      `In ${nearby.startsWith("..") ? outbox : nearby}:`,
      ...paths.slice(0, PATHS_SHOWN).map((path) => `  ${path}`),
      ...more,
    );
  }
  return failed ? FAILED : ACCEPTED;
}
