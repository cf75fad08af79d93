import { createHash, randomBytes } from "node:crypto";
import { type Queryable, select } from "@fundline/platform";
import { type Account, ACCOUNT_COLUMNS } from "./accounts.ts";

const HOURS_VALID = { session: 12, invitation: 24, token: 90 * 24 };

/** A session also ends when it has not been used for this long. */
const IDLE_MINUTES = 30;

export type SecretKind = keyof typeof HOURS_VALID;

export const digestOf = (secret: string) => createHash("sha256").update(secret).digest("hex");

/** Makes a secret, which is shown once and never stored. */
export async function issueSecret(
  db: Queryable,
  kind: SecretKind,
  account: string | null,
  { label = "", hours = HOURS_VALID[kind] } = {},
): Promise<string> {
  const secret = `${kind === "token" ? "fundline_" : ""}${randomBytes(32).toString("base64url")}`;
  await db.query(
    "delete from access.secret where expires_at < now() or ($1 = 'invitation' and kind = $1 and account is not distinct from $2)",
    [kind, account],
  );
  await db.query(
    "insert into access.secret (digest, kind, account, label, expires_at) values ($1, $2, $3, $4, now() + make_interval(hours => $5))",
    [digestOf(secret), kind, account, label, hours],
  );
  return secret;
}

export async function holderOf(
  db: Queryable,
  kind: "session" | "token",
  secret: string,
): Promise<Account | undefined> {
  const [account] = await select<Account>(
    db,
    `update access.secret s set used_at = now() from access.account a
     where digest = $1 and kind = $2 and a.name = s.account and not disabled and expires_at > now()
       and (kind = 'token' or used_at > now() - make_interval(mins => $3))
     returning ${ACCOUNT_COLUMNS}`,
    [digestOf(secret), kind, IDLE_MINUTES],
  );
  return account;
}

/** Whose invitation it is: null for the one that makes the first account, which lapses when any is added. */
export async function findInvitation(
  db: Queryable,
  secret: string,
): Promise<{ account: string | null } | undefined> {
  const sql = `select account from access.secret where digest = $1 and kind = 'invitation' and expires_at > now() for update`;
  return (await select<{ account: string | null }>(db, sql, [digestOf(secret)]))[0];
}

export async function revokeSecret(db: Queryable, secret: string): Promise<void> {
  await db.query("delete from access.secret where digest = $1", [digestOf(secret)]);
}

export async function revokeSecrets(
  db: Queryable,
  account: string,
  kind: SecretKind,
  label?: string,
): Promise<number> {
  const { rowCount } = await db.query(
    "delete from access.secret where account = $1 and kind = $2 and label = coalesce($3, label)",
    [account, kind, label],
  );
  return rowCount ?? 0;
}

/** Only a page that was sent to this session can know it. */
export function csrfToken(session: string): string {
  return digestOf(`csrf ${session}`);
}
