import { type Queryable, select } from "../database.ts";

/** An inbox file that changed after it was taken. */
export interface ChangedFile {
  readonly id: number;
  readonly name: string;
  /** Its own, and those that took what was added to it. */
  readonly submissions: readonly number[];
  readonly turns: readonly number[];
  /** The last turn that had been given out when its latest change was noticed. */
  readonly noticedTurn: number;
  /** Whether a line that was taken may no longer stand. */
  readonly altered: boolean;
}

export function changedFiles(db: Queryable): Promise<ChangedFile[]> {
  return select(
    db,
    `select f.id, f.name, noticed_turn as "noticedTurn", altered, takings.*
     from pipeline.changed_file c join pipeline.file f on f.id = c.file_id, lateral (
       select array_agg(s.id order by s.id) as submissions, array_agg(s.turn) as turns
       from pipeline.file part join pipeline.submission s on s.file_id = part.id
       where (part.id = f.id or part.continues = f.id) and s.state <> 'rejected') takings
     where submissions is not null order by f.id`,
  );
}

/** The submissions that took the earlier lines of a file that grew. */
export async function earlierTakings(db: Queryable, fileId: number | null): Promise<number[]> {
  const takings = await select<{ id: number }>(
    db,
    `select s.id from pipeline.file own
       join pipeline.file part on (part.id = own.continues or part.continues = own.continues) and part.id < own.id
       join pipeline.submission s on s.file_id = part.id
     where own.id = $1 and own.continues is not null`,
    [fileId],
  );
  return takings.map(({ id }) => id);
}
