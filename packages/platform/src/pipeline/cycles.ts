import { createHash } from "node:crypto";
import { UserError } from "@fundline/shared";
import { type Connection, type Queryable, select, selectOne } from "../database.ts";
import type { Sender, Writing } from "../system.ts";
import {
  END_OF_CYCLE,
  enter,
  findSubmission,
  lockTurns,
  type Order,
  type StoredFile,
  UNFINISHED,
} from "./submissions.ts";

// A cycle is the submissions that are reported on together. Each system's part ends with a command of its own.

export async function startCycle(
  tx: Connection,
  sender: Sender,
  isOpen: boolean,
  fingerprint?: string,
): Promise<number> {
  const { id } = await selectOne<{ id: number }>(
    tx,
    `insert into pipeline.cycle (id, processing_date, is_open, fingerprint)
     values ((select coalesce(max(id), 0) + 1 from pipeline.cycle), $1, $2, $3) returning id`,
    [sender.processingDate, isOpen, fingerprint],
  );
  return id;
}

async function endCycle(tx: Connection, sender: Sender, cycleId: number): Promise<void> {
  const systems = await select<{ system: string }>(
    tx,
    "select system from pipeline.position order by system",
  );
  for (const { system } of systems)
    await enter(tx, sender, cycleId, { system, command: END_OF_CYCLE });
}

/** Ends the cycle that inbox files have been joining, if there is one. */
export async function closeOpenCycle(tx: Connection): Promise<void> {
  await lockTurns(tx);
  const [open] = await select<{ id: number; processingDate: string }>(
    tx,
    `update pipeline.cycle set is_open = false where is_open returning id, processing_date as "processingDate"`,
  );
  if (open)
    await endCycle(tx, { processingDate: open.processingDate, submittedBy: "inbox" }, open.id);
}

/** Submits one whole cycle, and gives its id. */
export async function submitCycle(
  tx: Connection,
  sender: Sender,
  items: readonly (StoredFile | Order)[],
): Promise<number> {
  await closeOpenCycle(tx);
  const cycleId = await startCycle(tx, sender, false, fingerprintOf(sender, items));
  for (const item of items) await enter(tx, sender, cycleId, item);
  await endCycle(tx, sender, cycleId);
  return cycleId;
}

function fingerprintOf(sender: Sender, items: readonly (StoredFile | Order)[]): string {
  const input = items.map((item) => ("sha256" in item ? item.sha256 : item));
  return createHash("sha256")
    .update(JSON.stringify([sender.processingDate, input, ...(sender.history ? ["history"] : [])]))
    .digest("hex");
}

/** A cycle over the same input that has not run to its end, as after a command was killed. */
export async function unfinishedTwin(
  db: Queryable,
  sender: Sender,
  items: readonly (StoredFile | Order)[],
): Promise<number | undefined> {
  const [twin] = await select<{ id: number }>(
    db,
    `select c.id from pipeline.submission s join pipeline.cycle c on c.id = s.cycle_id
     where (s.${UNFINISHED} or s.id in (select submission_id from pipeline.task where state = 'waiting'))
       and c.fingerprint = $1
     limit 1`,
    [fingerprintOf(sender, items)],
  );
  return twin?.id;
}

/** Adds a file to the open cycle, which ends when the input drains or the date changes. */
export async function joinOpenCycle(
  tx: Connection,
  sender: Sender,
  file: StoredFile,
): Promise<number> {
  await lockTurns(tx);
  const [open] = await select<{ id: number }>(
    tx,
    "select id from pipeline.cycle where is_open and processing_date = $1",
    [sender.processingDate],
  );
  if (!open) await closeOpenCycle(tx);
  const id = await enter(tx, sender, open?.id ?? (await startCycle(tx, sender, true)), file);
  await tx.query("update pipeline.submission set unattended = true where id = $1", [id]);
  return id;
}

/** Whether this cycle was the inbox's, and the writer's next work is another file from the inbox. */
export async function inboxFileIsNext({ tx, submission }: Writing): Promise<boolean> {
  const [next] = await select<{ follows: boolean }>(
    tx,
    `select unattended and exists (select from pipeline.submission where cycle_id = $3 and unattended) as follows
     from pipeline.submission where state = 'ready' and system = $1 and turn > $2 order by turn limit 1`,
    [submission.system, submission.turn, submission.cycleId],
  );
  return next?.follows === true;
}

/** Submits a command that is no part of a cycle, and gives the submission's id. */
export async function submitOrder(tx: Connection, sender: Sender, order: Order): Promise<number> {
  await closeOpenCycle(tx);
  return enter(tx, sender, null, order);
}

/** Gives a submission that was set aside a new turn, and gives the cycle that it is now in. */
export async function resubmit(tx: Connection, sender: Sender, id: number): Promise<number> {
  await closeOpenCycle(tx);
  const submission = await findSubmission(tx, id);
  if (submission?.state !== "set-aside")
    throw new UserError(`submission ${id} is no longer set aside`);

  // The end of a cycle owes that cycle's registers, so it stays there. All else starts a new one.
  const ownCycle = submission.command?.type === END_OF_CYCLE.type ? submission.cycleId : null;
  const cycleId = ownCycle ?? (await startCycle(tx, sender, false));
  await tx.query(
    `update pipeline.submission
     set turn = default, cycle_id = $2, processing_date = $3, problem = null, advanced_at = now(),
         state = case when system is null then 'received' else 'ready' end
     where id = $1`,
    [id, cycleId, (ownCycle === null ? sender : submission).processingDate],
  );
  // The tables and the date may have changed since the edits were made.
  await tx.query(
    "update pipeline.chunk set state = 'split', findings = null where submission_id = $1 and state = 'edited'",
    [id],
  );
  await tx.query("delete from pipeline.attempt where claim like $1", [`edit ${id} %`]);
  if (ownCycle === null) await endCycle(tx, sender, cycleId);
  return cycleId;
}
