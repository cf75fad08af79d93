import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { type Queryable, select, selectOne } from "@fundline/platform";
import { UserError } from "@fundline/shared";
import { recordChange } from "./accounts.ts";
import { revokeSecrets } from "./secrets.ts";

export const SHORTEST_PASSWORD = 12;

/** One of the settings that OWASP gives for scrypt. */
const COST = { N: 2 ** 15, r: 8, p: 3 };

const LOCKED_MINUTES = 15;
const FAILURES_A_NAME = 5;
const FAILURES_AN_ADDRESS = 50;

function derive(password: string, salt: string, cost: typeof COST): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(password.normalize("NFKC"), salt, 32, { ...cost, maxmem: 128 << 20 }, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

/** Sets a password, and ends every session that was begun with the old one. */
export async function setPassword(db: Queryable, name: string, password: string): Promise<void> {
  if (password.length < SHORTEST_PASSWORD)
    throw new UserError(`a password needs at least ${SHORTEST_PASSWORD} characters`);
  const salt = randomBytes(16).toString("hex");
  const stored = [
    "scrypt",
    COST.N,
    COST.r,
    COST.p,
    salt,
    (await derive(password, salt, COST)).toString("hex"),
  ].join(" ");
  await db.query("update access.account set password = $2 where name = $1", [name, stored]);
  await revokeSecrets(db, name, "session");
  await recordChange(db, name, "set a password", name);
}

/** An unknown name takes as long, and locks as soon, as a wrong password, so neither shows which names exist. */
export async function checkPassword(
  db: Queryable,
  name: string,
  password: string,
  address: string,
): Promise<"right" | "wrong" | "locked"> {
  // The attempt is counted before it is judged, so that many at once cannot slip under the limit.
  await db.query("delete from access.failed_sign_in where at < now() - make_interval(mins => $1)", [
    LOCKED_MINUTES,
  ]);
  const { row } = await selectOne<{ row: string }>(
    db,
    "insert into access.failed_sign_in (name, address) values ($1, $2) returning ctid::text as row",
    [name, address],
  );
  const { locked } = await selectOne<{ locked: boolean }>(
    db,
    "select count(*) filter (where name = $1) > $3 or count(*) filter (where address = $2) > $4 as locked from access.failed_sign_in",
    [name, address, FAILURES_A_NAME, FAILURES_AN_ADDRESS],
  );
  if (locked) {
    await db.query("delete from access.failed_sign_in where ctid = $1::tid", [row]);
    return "locked";
  }

  const [account] = await select<{ password: string | null }>(
    db,
    "select password from access.account where name = $1 and not disabled",
    [name],
  );
  const [, N = COST.N, r = COST.r, p = COST.p, salt = "", key = "00".repeat(32)] =
    account?.password?.split(" ") ?? [];
  const derived = await derive(password, salt, { N: Number(N), r: Number(r), p: Number(p) });
  if (!timingSafeEqual(derived, Buffer.from(key, "hex"))) return "wrong";
  await db.query("delete from access.failed_sign_in where name = $1", [name]);
  return "right";
}
