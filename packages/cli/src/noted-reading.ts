import {
  inTransaction,
  type Queryable,
  recordReading,
  type Storage,
  type System,
  withConnection,
} from "@fundline/platform";
import { senderFor } from "./home.ts";
import { complain } from "./terminal.ts";

/** A standby, and a database role with no right to write. */
const CANNOT_WRITE = /^(0A000|25006|42501)$/;

/** Puts a reading of cases in the audit trail, under the token's user if there is one. */
export async function noteReading({ db, settings }: Storage, system: System, subject: string) {
  if (!system.confidential) return;
  const token = process.env.FUNDLINE_TOKEN?.trim();
  const record = async (tx: Queryable) => {
    const holder =
      token && (await (await import("@fundline/console")).holderOf(tx, "token", token));
    const user = holder ? holder.name : senderFor({}, settings).submittedBy;
    await recordReading(tx, system, user, subject);
  };
  await withConnection(db, (tx) => inTransaction(tx, () => record(tx), "read write")).catch(
    (error) => {
      if (!CANNOT_WRITE.test(error.code)) throw error;
      complain(
        "warning: these books cannot be written to, so this reading of cases is not in the audit trail",
      );
    },
  );
}
