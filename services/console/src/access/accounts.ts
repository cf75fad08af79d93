import { inquiries } from "@fundline/pas";
import { findEvents, type Queryable, recordEvent, select } from "@fundline/platform";
import { UserError } from "@fundline/shared";

export const ROLES = ["viewer", "accountant", "controller", "operator", "case-worker"] as const;

export type Role = (typeof ROLES)[number];

export interface Account {
  readonly name: string;
  readonly role: Role;
  /** The first character of its office's batch numbers. */
  readonly office: string;
  readonly seesCases: boolean;
  readonly disabled: boolean;
  /** Whether they may give the second approval. */
  readonly approver: boolean;
}

export const ACCOUNT_COLUMNS = `name, role, office, sees_cases as "seesCases", approver, disabled`;

export function listAccounts(db: Queryable): Promise<Account[]> {
  return select(db, `select ${ACCOUNT_COLUMNS} from access.account order by name`);
}

export async function findAccount(db: Queryable, name: string): Promise<Account> {
  const [account] = await select<Account>(
    db,
    `select ${ACCOUNT_COLUMNS} from access.account where name = lower($1)`,
    [name],
  );
  if (!account) throw new UserError(`there is no user "${name}"`);
  return account;
}

/** An office may be given by its batch character, its region or its name. */
async function officeCode(db: Queryable, given: string): Promise<string> {
  const offices = [...(await inquiries.readTables(db)).offices.values()];
  const office = offices.find(({ code, region, name }) =>
    [code, region, name.toUpperCase()].includes(given.toUpperCase()),
  );
  if (!office)
    throw new UserError(
      `there is no office "${given}"; give H for Headquarters, or a region such as 05`,
    );
  return office.code;
}

export async function recordChange(
  db: Queryable,
  account: string,
  what: string,
  changedBy: string,
): Promise<void> {
  await recordEvent(db, {
    user: changedBy,
    action: "user-changed",
    subject: account,
    details: what,
  });
}

export function describeAccount({ role, office, seesCases, approver, disabled }: Account): string {
  return [
    role,
    `office ${office}`,
    seesCases && "sees cases",
    approver && "approver",
    disabled && "disabled",
  ]
    .filter(Boolean)
    .join(", ");
}

/** A case worker has cases whatever was asked, and no say over money. */
function heldToRole(account: Account): Account {
  if (account.role !== "case-worker") return account;
  if (account.approver)
    throw new UserError("a case worker sees no money, so cannot be an approver");
  return { ...account, seesCases: true };
}

/** Names that the records use for senders who are not people. */
const RESERVED = new Set(["inbox", "tracs", "pas", "ccrs"]);

export async function addAccount(
  db: Queryable,
  wanted: Omit<Account, "disabled" | "approver"> & { readonly approver?: boolean },
  by: string,
): Promise<Account> {
  const name = wanted.name.toLowerCase();
  if (RESERVED.has(name))
    throw new UserError(
      `the records use "${name}" for a sender that is not a user; choose another`,
    );
  if (!/^[a-z0-9][a-z0-9._@-]{0,63}$/.test(name)) {
    throw new UserError(
      `"${wanted.name}" will not do as a user name; use up to 64 letters, digits and . _ @ -`,
    );
  }
  const account = heldToRole({
    approver: false,
    ...wanted,
    name,
    office: await officeCode(db, wanted.office),
    disabled: false,
  });
  const { rowCount } = await db.query(
    "insert into access.account (name, role, office, sees_cases, approver) values ($1, $2, $3, $4, $5) on conflict do nothing",
    [name, account.role, account.office, account.seesCases, account.approver],
  );
  if (!rowCount) throw new UserError(`there is already a user "${name}"`);
  await db.query("delete from access.secret where account is null");
  await recordChange(db, name, `added: ${describeAccount(account)}`, by);
  return account;
}

/** An account is disabled rather than deleted, since the books name it. */
export async function changeAccount(
  db: Queryable,
  name: string,
  changes: Partial<Omit<Account, "name">>,
  by: string,
): Promise<Account> {
  const before = await findAccount(db, name);
  const {
    role = before.role,
    office = before.office,
    // Cases that came with the role go with it.
    seesCases = before.seesCases && before.role !== "case-worker",
    disabled = before.disabled,
    approver = before.approver,
  } = changes;
  const account = heldToRole({
    name: before.name,
    role,
    office: await officeCode(db, office),
    seesCases,
    disabled,
    approver,
  });
  await db.query(
    "update access.account set role = $2, office = $3, sees_cases = $4, disabled = $5, approver = $6 where name = $1",
    Object.values(account),
  );
  if (disabled) await db.query("delete from access.secret where account = $1", [account.name]);
  await recordChange(
    db,
    account.name,
    `changed to: ${describeAccount(account)}; was: ${describeAccount(before)}`,
    by,
  );
  return account;
}

export async function accountHistory(db: Queryable) {
  return (await findEvents(db, { action: "user-changed" })).items.toReversed();
}
