import {
  inflate,
  type PostedFile,
  select,
  selectOne,
  type System,
  unpack,
  type Writing,
} from "@fundline/platform";
import { addTallies, emptyTally } from "@fundline/shared";
import { advancePosition, type Position } from "./position.ts";

/** Bounds the work that a crash undoes, and the wait for a clean stop. */
const RECORDS_A_COMMIT = 500_000;

interface ChunkHead {
  readonly n: number;
  readonly records: number;
  readonly state: string;
  readonly summary: unknown;
}

/** A file whose last commit was this writer's, and which has chunks left. */
export interface Begun {
  readonly turn: number;
  readonly file: PostedFile<unknown>;
}

/** Posts a file's next chunks, and records with them how far the file has come. */
export async function postChunks(
  writing: Writing,
  system: System,
  position: Position,
  begun: Begun | undefined,
): Promise<Begun | undefined> {
  const { tx, submission } = writing;
  const heads = await select<ChunkHead>(
    tx,
    "select n, records, state, summary from pipeline.chunk where submission_id = $1 order by n",
    [submission.id],
  );
  const left = heads.filter((head) => head.state === "edited");
  const taken = firstFew(left).map((head) => head.n);
  const isDone = taken.length === left.length;
  await advancePosition(tx, position, submission.turn, taken.at(-1) ?? 0);

  const file =
    begun?.turn === submission.turn
      ? begun.file
      : {
          name: submission.fileName ?? "",
          summaries: heads.map((head) => head.summary),
          duplicateOf: await earlierCopy(writing),
        };
  const tally = addTallies(
    submission.tally ?? emptyTally(),
    await system.post(writing, file, unpacked(writing, taken)),
  );

  await tx.query(
    "update pipeline.chunk set state = 'posted', body = null, findings = null where submission_id = $1 and n = any($2)",
    [submission.id, taken],
  );
  await tx.query(
    `update pipeline.submission
     set tally = $2, state = $3, begun_turn = coalesce(begun_turn, turn), advanced_at = now()
     where id = $1`,
    [submission.id, tally, isDone ? "done" : "ready"],
  );
  return isDone ? undefined : { turn: submission.turn, file };
}

/** One chunk at a time, so that memory does not grow with the commit. */
async function* unpacked({ tx, submission }: Writing, numbers: readonly number[]) {
  for (const n of numbers) {
    const { body, findings } = await selectOne<{ body: Buffer; findings: Buffer }>(
      tx,
      "select body, findings from pipeline.chunk where submission_id = $1 and n = $2",
      [submission.id, n],
    );
    const json = await inflate(body);
    let parsed: unknown;
    yield {
      findings: await unpack(findings),
      // A system whose findings say all that it needs is spared the parsing.
      get body() {
        return (parsed ??= JSON.parse(json.toString()));
      },
    };
  }
}

function firstFew(heads: readonly ChunkHead[]): readonly ChunkHead[] {
  let records = 0;
  return heads.filter((head, at) => (records += head.records) <= RECORDS_A_COMMIT || at === 0);
}

/** The first file with these bytes that the writer began on, unless that is this one. */
async function earlierCopy({
  tx,
  submission,
}: Writing): Promise<PostedFile<unknown>["duplicateOf"]> {
  const [first] = await select<{ id: number; name: string; processingDate: string }>(
    tx,
    `select s.id, f.name, s.processing_date as "processingDate"
     from pipeline.file f join pipeline.submission s on s.file_id = f.id
     where f.sha256 = (select sha256 from pipeline.file where id = $1) and s.begun_turn is not null
     order by s.begun_turn limit 1`,
    [submission.fileId],
  );
  return first?.id === submission.id ? undefined : first;
}
