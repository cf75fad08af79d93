import {
  type AuditEvent,
  inTransaction,
  type Queryable,
  recordEvent,
  recordReading,
  type Storage,
  type System,
  withConnection,
} from "@fundline/platform";
import { senderFor } from "./home.ts";
import { complain } from "./terminal.ts";

/** A standby, and a database role with no right to write. */
const CANNOT_WRITE = /^(0A000|25006|42501)$/;

/** Puts a reading of cases in the audit trail. */
export const noteReading = async (storage: Storage, system: System, subject: string) =>
  system.confidential &&
  note(storage, "this reading of cases", (tx, user) => recordReading(tx, system, user, subject));

export const noteEvent = (storage: Storage, what: string, event: (user: string) => AuditEvent) =>
  note(storage, what, (tx, user) => recordEvent(tx, event(user)));

/** Under the token's user, if there is one. */
async function note(
  { db, settings }: Storage,
  what: string,
  recordFor: (tx: Queryable, user: string) => Promise<void>,
) {
  const token = process.env.FUNDLINE_TOKEN?.trim();
  const record = async (tx: Queryable) => {
    const holder =
      token && (await (await import("@fundline/console")).holderOf(tx, "token", token));
    const user = holder ? holder.name : senderFor({}, settings).submittedBy;
    await recordFor(tx, user);
  };
  await withConnection(db, (tx) => inTransaction(tx, () => record(tx), "read write")).catch(
    (error) => {
      if (!CANNOT_WRITE.test(error.code)) throw error;
      complain(`warning: these books cannot be written to, so ${what} is not in the audit trail`);
    },
  );
}
