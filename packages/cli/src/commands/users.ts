import {
  accountHistory,
  addAccount,
  changeAccount,
  consoleAddress,
  describeAccount,
  findAccount,
  forgetSignOn,
  invitationLink,
  issueSecret,
  listAccounts,
  recordChange,
  revokeSecrets,
  type Role,
} from "@fundline/console";
import { type Connection, type Settings, snapshot, transaction } from "@fundline/platform";
import { counted, UserError } from "@fundline/shared";
import { ACCEPTED, type ExitStatus } from "../exit-status.ts";
import { senderFor, withStorage } from "../home.ts";
import { print } from "../terminal.ts";
import { readingBooks } from "./reading-books.ts";

interface UserOptions {
  readonly role?: Role;
  readonly office?: string;
  readonly cases?: boolean;
  readonly approver?: boolean;
}

/** Runs one change to the accounts, and prints the lines that it gives. */
async function administer(
  work: (tx: Connection, by: string, settings: Settings) => Promise<readonly string[]>,
): Promise<ExitStatus> {
  const lines = await withStorage(({ db, settings }) =>
    transaction(db, (tx) => work(tx, senderFor({}, settings).submittedBy, settings)),
  );
  await print(...lines);
  return ACCEPTED;
}

async function consult(read: (tx: Connection) => Promise<readonly string[]>): Promise<ExitStatus> {
  await print(...(await readingBooks(({ db }) => snapshot(db, read))));
  return ACCEPTED;
}

async function invitation(tx: Connection, name: string, settings: Settings): Promise<string[]> {
  if (!settings.passwords)
    return [`${name} signs in by single sign-on, at ${await consoleAddress(tx, settings)}.`];
  const link = invitationLink(
    await consoleAddress(tx, settings),
    await issueSecret(tx, "invitation", name),
  );
  return [
    `Give ${name} this link, to choose a password. It works once, within a day:`,
    `  ${link}`,
  ];
}

export const add = (
  name: string,
  { role = "viewer", office = "H", cases = false, approver = false }: UserOptions,
) =>
  administer(async (tx, by, settings) => {
    const account = await addAccount(tx, { name, role, office, seesCases: cases, approver }, by);
    return [
      `Added ${account.name}: ${describeAccount(account)}.`,
      ...(await invitation(tx, account.name, settings)),
    ];
  });

export const invite = (name: string) =>
  administer(async (tx, by, settings) => {
    const account = await findAccount(tx, name);
    await recordChange(tx, account.name, "invited", by);
    await forgetSignOn(tx, account.name);
    return invitation(tx, account.name, settings);
  });

const change = (name: string, changes: Parameters<typeof changeAccount>[2]) =>
  administer(async (tx, by) => [
    `${name}: ${describeAccount(await changeAccount(tx, name, changes, by))}.`,
  ]);

export const set = (name: string, { role, office, cases, approver }: UserOptions) =>
  change(name, { role, office, seesCases: cases, approver });
export const disable = (name: string) => change(name, { disabled: true });
export const enable = (name: string) => change(name, { disabled: false });

export const token = (
  name: string,
  { label = "", days = "90" }: { label?: string; days?: string },
) =>
  administer(async (tx, by) => {
    if (!/^[1-9]\d{0,3}$/.test(days))
      throw new UserError(`--days is "${days}"; expected 1 to 9999`);
    const account = await findAccount(tx, name);
    await recordChange(tx, account.name, `given an API token for ${days} days ${label}`.trim(), by);
    return [await issueSecret(tx, "token", account.name, { label, hours: Number(days) * 24 })];
  });

export const revoke = (name: string, { label }: { label?: string }) =>
  administer(async (tx, by) => {
    const account = await findAccount(tx, name);
    const revoked = `${counted(await revokeSecrets(tx, account.name, "token", label), "API token")} revoked`;
    await recordChange(tx, account.name, revoked, by);
    return [`${revoked}.`];
  });

export const list = () =>
  consult(async (tx) =>
    (await listAccounts(tx)).map(
      (account) => `${account.name.padEnd(24)}${describeAccount(account)}`,
    ),
  );

export const history = () =>
  consult(async (tx) =>
    (await accountHistory(tx)).map(
      ({ at, user, subject, details }) => `${at}  ${subject}: ${details}, by ${user}`,
    ),
  );
