import { recordEvent } from "./audit.ts";
import { type Connection, type Queryable, select, selectOne } from "./database.ts";
import { type Content, storeBytes } from "./pipeline/stored-bytes.ts";

export const ATTACHMENT_BYTES = 25 * 1024 * 1024;

export interface Attachment {
  readonly id: number;
  readonly subject: string;
  readonly entry: string | null;
  readonly name: string;
  readonly bytes: number;
  readonly sha256: string;
  readonly attachedBy: string;
  /** In UTC. */
  readonly attachedAt: string;
  readonly withdrawnBy: string | null;
  readonly withdrawnFor: string | null;
}

/** Oldest first. */
function findAttachments(db: Queryable, condition: string, values: unknown[]) {
  return select<Attachment>(
    db,
    `select id, subject, entry::text, name, size::integer as bytes, sha256, attached_by as "attachedBy",
            to_char(attached_at at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"') as "attachedAt",
            withdrawn_by as "withdrawnBy", withdrawn_for as "withdrawnFor"
     from pipeline.attachment where ${condition} order by id`,
    values,
  );
}

export const attachmentsOf = (db: Queryable, subjects: readonly string[]) =>
  findAttachments(db, "subject = any($1)", [subjects]);

export const findAttachment = async (db: Queryable, id: number): Promise<Attachment | undefined> =>
  (await findAttachments(db, "id = $1", [id]))[0];

type Offered = Pick<Attachment, "subject" | "entry" | "name" | "sha256" | "attachedBy">;

const described = ({ name, entry, sha256 }: Offered) =>
  `${name}${entry ? `, on entry ${entry}` : ""}; SHA-256 ${sha256}`;

/** The same bytes on the same thing are one attachment, however often they are sent. */
export async function attach(
  tx: Connection,
  system: string,
  offered: Offered,
  content: () => Content,
): Promise<number> {
  const { subject, entry, name, sha256, attachedBy: user } = offered;
  await tx.query("select pg_advisory_xact_lock(hashtext('fundline attach'), hashtext($1))", [
    subject,
  ]);
  const [earlier] = await findAttachments(
    tx,
    "subject = $1 and entry is not distinct from $2 and sha256 = $3 and withdrawn_by is null",
    [subject, entry, sha256],
  );
  if (earlier) return earlier.id;
  const { id } = await selectOne<{ id: number }>(
    tx,
    "insert into pipeline.attachment (subject, entry, name, sha256, size, attached_by) values ($1, $2, $3, '', 0, $4) returning id",
    [subject, entry, name, user],
  );
  await storeBytes(tx, "attachment", id, content());
  await recordEvent(tx, { user, action: "attached", subject, details: described(offered), system });
  return id;
}

export async function withdrawAttachment(
  tx: Connection,
  system: string,
  attachment: Attachment,
  { user, reason }: { user: string; reason: string },
): Promise<void> {
  const { rowCount } = await tx.query(
    "update pipeline.attachment set withdrawn_by = $2, withdrawn_for = $3 where id = $1 and withdrawn_by is null",
    [attachment.id, user, reason],
  );
  const [{ subject }, details] = [attachment, `${described(attachment)}: ${reason}`];
  if (rowCount)
    await recordEvent(tx, { user, action: "attachment-withdrawn", subject, details, system });
}
