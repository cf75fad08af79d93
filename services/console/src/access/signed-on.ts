import { type Queryable, select } from "@fundline/platform";
import type { Identity } from "./provider.ts";
import { revokeSecrets } from "./secrets.ts";

type Verdict = { readonly name: string; readonly problem?: string };

/** The existing user whom the provider vouches for. Nothing that it says makes a user or a right. */
export async function userSignedOn(
  db: Queryable,
  { issuer, subject, claims }: Identity,
  claim: string,
): Promise<Verdict> {
  const given = claims[claim];
  // Beyond ASCII, two names can have one lower case.
  if (typeof given !== "string" || !/^[!-~]{1,256}$/.test(given))
    return {
      name: "",
      problem: `Your agency's sign-in gave no ${claim} that could be a user name.`,
    };
  const name = given.toLowerCase();
  if (claim === "email" && String(claims.email_verified) !== "true")
    return { name, problem: `Your agency's sign-in has not verified that ${name} is yours.` };

  const matched = await select(
    db,
    `update access.account set signs_on_as = $2
     where name = $1 and not disabled and coalesce(signs_on_as, $2) = $2
       and not exists (select from access.account where signs_on_as = $2 and name <> $1)
     returning name`,
    [name, JSON.stringify([issuer, subject])],
  );
  if (matched.length > 0) {
    // A link that was never needed would let its holder in as this user.
    await revokeSecrets(db, name, "invitation");
    return { name };
  }
  return {
    name,
    problem: `Your agency knows you as ${name}, but no account here is open to you under that name. Ask whoever manages Fundline's users.`,
  };
}

/** Lets the next person whom the provider knows by this name take the account. */
export async function forgetSignOn(db: Queryable, name: string): Promise<void> {
  await db.query("update access.account set signs_on_as = null where name = $1", [name]);
}
