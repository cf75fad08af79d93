import { type Queryable, recordEvent, select } from "@fundline/platform";

export function recordSignIn(db: Queryable, user: string, how: string, address: string) {
  return recordEvent(db, { user, action: "signed-in", subject: address, details: how });
}

/**
 * A name that is no user's is left out, since it is often a password typed in the wrong box. One who
 * is locked out is recorded once a minute, so that a stranger cannot fill the trail.
 */
export async function recordFailedSignIn(
  db: Queryable,
  name: string,
  why: string,
  address: string,
  locked = false,
): Promise<void> {
  const isUser =
    (await select(db, "select from access.account where name = $1", [name])).length > 0;
  const user = isUser ? name : "(no such user)";
  const sql = `select from pipeline.audit where at > now() - interval '1 minute' and (actor, subject, details) = ($1, $2, $3) limit 1`;
  if (locked && (await select(db, sql, [user, address, why])).length > 0) return;
  await recordEvent(db, { user, action: "sign-in-failed", subject: address, details: why });
}

/** Some proxies add the client's port, which would make each attempt another address's. */
export const withoutPort = (address: string) =>
  address.replace(/^(?:([\d.]+)|\[(.*)\]):\d+$/, "$1$2");
