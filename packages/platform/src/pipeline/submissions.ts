import { storable } from "@fundline/shared";
import { recordEvent } from "../audit.ts";
import { type Connection, type Queryable, select, selectOne } from "../database.ts";
import type { Command, Sender, Submission } from "../system.ts";
import { type Content, storeBytes } from "./stored-bytes.ts";

export interface StoredFile {
  readonly id: number;
  readonly sha256: string;
  readonly size: number;
}

/** A command for one system's writer. */
export interface Order {
  readonly system: string;
  readonly command: Command;
}

/** Ends a system's cycle. The writer passes over it if the system had no other part in the cycle. */
export const END_OF_CYCLE: Command = { type: "end-of-cycle" };

/** Whether later files' edits wait for it, since it may change the tables. */
export const holdsEdits = ({ type }: Command) => type !== END_OF_CYCLE.type;

export const UNFINISHED = "state in ('received', 'ready')";

export async function storeFile(
  tx: Queryable,
  name: string,
  content: Content,
  inInbox?: { readonly entry: string; readonly folder: string },
): Promise<StoredFile> {
  const { id } = await selectOne<{ id: number }>(
    tx,
    "insert into pipeline.file (name, sha256, size, inbox_entry, inbox_folder) values ($1, '', 0, $2, $3) returning id",
    [name, inInbox?.entry, inInbox?.folder ?? ""],
  );
  return { id, ...(await storeBytes(tx, "file", id, content)) };
}

export const TURN_LOCK = "fundline turns";

/** Turns are given out under one lock, held to the commit, so none appears behind a later one. */
export async function lockTurns(tx: Connection): Promise<void> {
  await tx.query("select pg_advisory_xact_lock(hashtext($1), hashtext(''))", [TURN_LOCK]);
}

/** The caller holds the turn lock. */
export async function enter(
  tx: Connection,
  sender: Sender,
  cycleId: number | null,
  item: StoredFile | Order,
): Promise<number> {
  const order = "command" in item ? item : undefined;
  const { id } = await selectOne<{ id: number }>(
    tx,
    `insert into pipeline.submission
       (id, cycle_id, system, file_id, command, holds_edits, state, processing_date, submitted_by, office, by_user, barred_from, history)
     values ((select coalesce(max(id), 0) + 1 from pipeline.submission), $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)
     returning id`,
    [
      cycleId,
      order?.system,
      "id" in item ? item.id : null,
      order && JSON.stringify(order.command),
      order !== undefined && holdsEdits(order.command),
      order ? "ready" : "received",
      sender.processingDate,
      sender.submittedBy,
      sender.office,
      sender.byUser === true,
      sender.barredFrom ?? [],
      sender.history === true && !order,
    ],
  );
  if ("id" in item) await recordSending(tx, sender, id, item);
  return id;
}

async function recordSending(tx: Queryable, sender: Sender, id: number, file: StoredFile) {
  const sql = "select name from pipeline.file where id = $1";
  const { name } = await selectOne<{ name: string }>(tx, sql, [file.id]);
  await recordEvent(tx, {
    user: sender.submittedBy,
    action: "file-sent",
    subject: name,
    details: `submission ${id}, ${file.size} bytes, SHA-256 ${file.sha256}${sender.history ? ", as history" : ""}`,
    submissionId: id,
  });
}

/** Submissions in order of turn. In `condition`, `s` is the submission. */
export function findSubmissions(
  db: Queryable,
  condition: string,
  values: unknown[] = [],
  limit?: number,
): Promise<Submission[]> {
  return select<Submission>(
    db,
    `select s.id, s.turn, s.cycle_id as "cycleId", s.system, s.file_id as "fileId", f.name as "fileName",
            s.command, s.processing_date as "processingDate", s.submitted_by as "submittedBy",
            s.by_user as "byUser", s.office, s.barred_from as "barredFrom", s.history, s.state, s.problem, s.unread, s.unended_line as "unendedLine", s.tally, s.result
     from pipeline.submission s left join pipeline.file f on f.id = s.file_id
     where ${condition} order by s.turn limit ${limit ?? "all"}`,
    values,
  );
}

export async function findSubmission(db: Queryable, id: number): Promise<Submission | undefined> {
  return (await findSubmissions(db, "s.id = $1", [id]))[0];
}

/** Takes a submission out of the line, so that those behind it go on. */
export async function stopSubmission(
  db: Queryable,
  id: number,
  state: "rejected" | "set-aside",
  problem: string,
): Promise<void> {
  await db.query(
    `update pipeline.submission set state = $2, problem = $3, advanced_at = now() where id = $1 and ${UNFINISHED}`,
    [id, state, storable(problem)],
  );
}

/**
 * What a run that pays must say of these systems' files that are set aside. With `null` come those
 * that were never read, which are not named, since one may be a case's.
 */
export async function setAsideWarnings(
  db: Queryable,
  systems: readonly (string | null)[],
): Promise<string[]> {
  const files = await findSubmissions(db, "s.state = 'set-aside' and s.file_id is not null");
  return files
    .filter(({ system }) => systems.includes(system))
    .map(({ id, system, fileName }) => {
      const name = system ? fileName : `submission ${id}, which \`fundline status\` names,`;
      return `${name} is set aside, and any reversal or change in it has held back no payment. \`fundline retry ${id}\` tries it again`;
    });
}

/** Puts back the tasks of a submission that were set aside, and says whether there were any. */
export async function retryTasks(db: Queryable, id: number): Promise<boolean> {
  const { rowCount } = await db.query(
    "update pipeline.task set state = 'waiting', problem = null where submission_id = $1 and state = 'set-aside'",
    [id],
  );
  return Boolean(rowCount);
}
