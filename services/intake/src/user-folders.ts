import { type Queryable, select, type Sender, type System } from "@fundline/platform";

/** The user that a folder of the inbox is for, as `user-ada`. */
export function userOf(folder: string): string | undefined {
  return /^user-(.+)$/i.exec(folder)?.[1]?.toLowerCase();
}

/** A user's folder has that user's rights, and none if there is no such user or they may not send files. */
export async function rightsOf(
  db: Queryable,
  systems: readonly System[],
  name: string,
): Promise<Omit<Sender, "processingDate">> {
  const [account] = await select<{ office: string | null; sees_cases: boolean }>(
    db,
    `select nullif(office, 'H') as office, sees_cases from access.account
     where name = $1 and role in ('accountant', 'controller') and not disabled`,
    [name],
  );
  if (!account) return { submittedBy: "inbox", barredFrom: systems.map((system) => system.name) };
  const { office, sees_cases } = account;
  return { submittedBy: name, byUser: true, office, barredFrom: sees_cases ? [] : ["ccrs"] };
}
