import {
  type Command,
  type CommandResult,
  type DecideCommand,
  END_OF_CYCLE,
  select,
  type System,
  type Writing,
} from "@fundline/platform";
import { admitUser, isAdmitCommand } from "./admit-user.ts";
import { changeTable, isTableCommand } from "./change-table.ts";
import { advancePosition, type Position } from "./position.ts";
import { decide, performOrAsk } from "./second-person.ts";

/** Runs a command, and commits with it its result and the output that it asks for. */
export async function runCommand(
  writing: Writing,
  system: System,
  position: Position,
  command: Command,
): Promise<void> {
  const { tx, submission } = writing;
  await advancePosition(tx, position, submission.turn, 0);
  const { tally, fileTallies = [], result, tasks = [] } = await dispatch(writing, system, command);
  for (const [id, fileTally] of fileTallies)
    await tx.query("update pipeline.submission set tally = $2 where id = $1", [id, fileTally]);
  for (const request of tasks) {
    await tx.query("insert into pipeline.task (submission_id, request) values ($1, $2)", [
      submission.id,
      JSON.stringify(request),
    ]);
  }
  await tx.query(
    "update pipeline.submission set state = 'done', tally = $2, result = $3, advanced_at = now() where id = $1",
    [submission.id, tally, JSON.stringify(result)],
  );
}

async function dispatch(
  writing: Writing,
  system: System,
  command: Command,
): Promise<CommandResult> {
  if (command.type === END_OF_CYCLE.type && !(await tookPart(writing))) return {};
  function perform(turn: Writing, own: Command) {
    if (isAdmitCommand(own)) return admitUser(turn, system, own);
    return isTableCommand(own) ? changeTable(turn, system, own) : system.run(turn, own);
  }
  return command.type === "decide"
    ? decide(writing, system, command as DecideCommand, perform)
    : performOrAsk(writing, system, command, perform);
}

async function tookPart({ tx, submission }: Writing): Promise<boolean> {
  const others = await select(
    tx,
    "select from pipeline.submission where cycle_id = $1 and system = $2 and id <> $3 limit 1",
    [submission.cycleId, submission.system, submission.id],
  );
  return others.length > 0;
}
