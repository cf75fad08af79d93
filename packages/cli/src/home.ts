import { AsyncLocalStorage } from "node:async_hooks";
import { userInfo } from "node:os";
import {
  createLog,
  dateRefusal,
  dateWarning,
  findOutbox,
  openRuntime,
  openStorage,
  readClock,
  readSettings,
  type Runtime,
  type Sender,
  type Settings,
  type Storage,
  today,
} from "@fundline/platform";
import { isDay, isMonth, UserError } from "@fundline/shared";
import { SYSTEMS } from "./systems.ts";
import { complain } from "./terminal.ts";

export const logFor = ({ logLevel }: Settings, usual = "warn") => createLog(logLevel ?? usual);

/** Opens the books for a command that writes, and needs no queues. */
export async function withStorage<T>(
  work: (storage: Storage) => Promise<T>,
  settings = readSettings(),
): Promise<T> {
  const storage = await openStorage(settings, logFor(settings), SYSTEMS);
  return work(storage).finally(storage.close);
}

export async function withRuntime<T>(
  work: (runtime: Runtime) => Promise<T>,
  settings = readSettings(),
  usualLogLevel = "warn",
): Promise<T> {
  const runtime = await openRuntime(settings, logFor(settings, usualLogLevel), SYSTEMS);
  // Restored books must learn what they lost before they take new work.
  return findOutbox(runtime.db, settings)
    .then(() => work(runtime))
    .finally(runtime.close);
}

export interface Dated {
  readonly date?: string;
}

/** The user whose token the command was given. */
export const actingUser = new AsyncLocalStorage<Omit<Sender, "processingDate">>();

/** Whoever is running the command, on the processing date that they gave. */
export function senderFor({ date }: Dated, settings: Settings = readSettings()): Sender {
  if (date !== undefined && !isDay(date))
    throw new UserError(`--date is "${date}"; expected a date such as 2025-09-30`);
  return {
    processingDate: date ?? today(settings),
    submittedBy: accountName(),
    ...actingUser.getStore(),
  };
}

/** The same, for a command that writes under that date. A trial changes nothing, so any will do. */
export function writingSender(options: Dated, { trial = false } = {}): Sender {
  const settings = readSettings();
  const sender = senderFor(options, settings);
  const clock = readClock(settings);
  const refusal = dateRefusal(sender.processingDate, clock);
  if (refusal && !trial) throw new UserError(`${refusal}. Nothing was submitted.`);
  const warning = dateWarning(sender.processingDate, clock);
  if (warning) complain(`warning: ${warning}`);
  return sender;
}

export function readMonth(month: string | undefined): string | undefined {
  if (month !== undefined && !isMonth(month))
    throw new UserError(`--month is "${month}"; expected a month such as 2025-09`);
  return month;
}

function accountName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under a user id that has no account.
    return `uid ${process.getuid?.()}`;
  }
}
