import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { rename } from "node:fs/promises";
import { basename, dirname, join, parse } from "node:path";
import {
  addReceipt,
  type Connection,
  type FileContent,
  findOutbox,
  findSubmission,
  type Handing,
  inTransaction,
  makeFolder,
  readReceipt,
  type Ruling,
  type Runtime,
  select,
  selectOne,
  stampOf,
  syncFolder,
  systemNamed,
  WAITS_FOR_PERSON,
  writeDurably,
} from "@fundline/platform";
import { holds, removeStrays } from "./outbox-files.ts";

export interface Parcel {
  readonly id: number;
  readonly task_id: number;
  readonly path: string;
  readonly sha256: string;
  /** The hidden copy that was about to be given its name, and the stamp of the outbox that it is in. */
  readonly staged: { readonly outbox: string; readonly name: string } | null;
  readonly ruling: Ruling | null;
  readonly problem: string | null;
}

/** Above the dated folder, which a collector may take whole. */
const stagingFolder = ({ path }: Parcel) => dirname(path).split("/")[0] ?? "";

const copyPrefix = ({ sha256 }: Parcel) => `.output-${sha256.slice(0, 16)}-`;

/**
 * Puts a payment file in the agency's outbox once only, since one that came back after it was
 * collected could be paid twice. A hidden copy is written, named in a receipt, and then renamed. So
 * after a crash or a restore, a file whose receipt names a copy that is gone has been handed over.
 */
export async function handOver(
  runtime: Runtime,
  db: Connection,
  parcel: Parcel,
  content: FileContent,
): Promise<void> {
  const { folder: outbox, problem } = await findOutbox(db, runtime.settings);
  if (outbox === undefined) throw new Error(problem);
  const { id, sha256, staged } = parcel;
  const { outboxMode } = runtime.settings;
  const source = await sourceOf(runtime, db, parcel);
  const stamp = await stampOf(outbox);
  const staging = stagingFolder(parcel);
  const fresh = join(staging, `${copyPrefix(parcel)}${randomUUID()}.part`);
  const receiptFor = (path: string, copy: string) =>
    inTransaction(db, () => addReceipt(outbox, sha256, { path, copy }, source.items(), outboxMode));

  let receipt: Handing | undefined = await readReceipt(outbox, sha256);
  // Release 0.1.0 wrote no receipts, and a restore may have voided one.
  if (!receipt && (await holds(join(outbox, parcel.path), sha256)))
    receipt = await receiptFor(parcel.path, fresh);
  if (!receipt && staged?.outbox === stamp)
    receipt = await receiptFor(parcel.path, join(staging, staged.name));

  if (!receipt || existsSync(join(outbox, receipt.copy))) {
    await refuseIfInDoubt(parcel, async () =>
      staged && !receipt ? "it was about to appear in another outbox" : source.doubt(),
    );
    const path = await freePath(db, outbox, parcel);
    const target = join(outbox, path);
    await makeFolder(dirname(target), outboxMode);
    if (!receipt) {
      await writeDurably(join(outbox, fresh), content, outboxMode);
      await syncFolder(join(outbox, staging));
      receipt = await receiptFor(path, fresh);
    }
    await db.query(
      `with used as (update pipeline.outbox set settled = true where not settled)
       update pipeline.output set staged = $2, path = $3 where id = $1`,
      [id, { outbox: stamp, name: basename(receipt.copy) }, path],
    );
    await rename(join(outbox, receipt.copy), target);
  }
  for (const folder of [dirname(receipt.path), staging]) await syncFolder(join(outbox, folder));
  await removeStrays(join(outbox, staging), copyPrefix(parcel));
}

async function refuseIfInDoubt(
  { ruling, problem }: Parcel,
  findDoubt: () => Promise<string | undefined>,
): Promise<void> {
  if (ruling?.send) return;
  if (problem?.startsWith(WAITS_FOR_PERSON)) throw new Error(problem);
  const doubt = await findDoubt();
  if (doubt)
    throw new Error(
      `${WAITS_FOR_PERSON}, since ${doubt}. Run \`fundline outbox send\` to let it go, or \`fundline outbox sent\` if Treasury says that it has it`,
    );
}

/** What the system that made a file can say of it. */
async function sourceOf(runtime: Runtime, db: Connection, { task_id }: Parcel) {
  const { submission_id, request } = await selectOne<{ submission_id: number; request: unknown }>(
    db,
    "select submission_id, request from pipeline.task where id = $1",
    [task_id],
  );
  const submission = await findSubmission(db, submission_id);
  if (!submission) throw new Error(`task ${task_id} has no submission`);
  const { paymentFiles } = systemNamed(runtime, submission.system);
  return {
    items: () => paymentFiles?.itemsOf(db, request, submission) ?? [],
    doubt: () => paymentFiles?.doubtAbout(db, request, submission, runtime.settings),
  };
}

/** Restored books number their runs again, and no two payment files may share a name. */
async function freePath(db: Connection, outbox: string, { path, sha256 }: Parcel): Promise<string> {
  const { dir, name, ext } = parse(path);
  for (let free = path, copy = 2; ; free = join(dir, `${name}-${copy++}${ext}`)) {
    const others = await select(
      db,
      `select from pipeline.lost_file where path = $1 and sha256 <> $2
       union all select from pipeline.output where path = $1 and sha256 <> $2`,
      [free, sha256],
    );
    if (others.length === 0 && !existsSync(join(outbox, free))) return free;
  }
}
