import { type Queryable, selectOne, type Writing } from "@fundline/platform";

/** The last thing that a system's writer committed. */
export interface Position {
  readonly system: string;
  readonly turn: number;
  readonly chunk: number;
}

export function readPosition(db: Queryable, system: string): Promise<Position> {
  return selectOne(db, "select system, turn, chunk from pipeline.position where system = $1", [
    system,
  ]);
}

/**
 * The first write of every commit. It fails if another writer has committed since `from` was read,
 * and locks the row so that none can until this commit ends.
 */
export async function advancePosition(
  tx: Queryable,
  from: Position,
  turn: number,
  chunk: number,
): Promise<void> {
  const { rowCount } = await tx.query(
    `update pipeline.position set turn = $4, chunk = $5
     where system = $1 and (turn, chunk) = ($2, $3) and (turn, chunk) < ($4, $5)`,
    [from.system, from.turn, from.chunk, turn, chunk],
  );
  if (rowCount !== 1)
    throw new Error(`another ${from.system} writer has moved past turn ${from.turn}`);
}

/** The last write of every commit: the position that it reached, with the clock's time. */
export async function recordCommit({ tx, submission }: Writing): Promise<void> {
  await tx.query(
    `insert into pipeline.commit (system, turn, chunk, submission_id, processing_date)
     select system, turn, chunk, $2, $3 from pipeline.position where system = $1`,
    [submission.system, submission.id, submission.processingDate],
  );
}
