import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import pg from "pg";
import { onTestFinished } from "vitest";

/** AuthenticationOk, BackendKeyData with a process that is nobody's, and ReadyForQuery. */
const WELCOME = Buffer.from("5200000008000000004b0000000c00000001000000015a0000000549", "hex");

const TERMINATE = Buffer.from("5800000004", "hex");

/**
 * Stands in for a pooler in transaction mode with a pool of one: whichever client spoke last has the
 * one session. Its clients must take turns, as a command does while it starts or backs up.
 */
export async function transactionPooler(url: string) {
  const session = new pg.Client(url).on("error", () => {});
  await session.connect();
  const { stream } = session.connection;
  stream.removeAllListeners("data");
  let holder: Socket | undefined;
  stream.on("data", (answer) => holder?.write(answer));

  const pooler = createServer((client) => {
    client.on("error", () => {});
    client.once("data", () => {
      client.write(WELCOME);
      client.on("data", (message) => {
        if (message.equals(TERMINATE)) return void client.end();
        holder = client;
        stream.write(message);
      });
    });
  });
  await once(pooler.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void (pooler.close(), stream.destroy()));
  const address = `postgres://anyone@127.0.0.1:${pooler.address().port}/any`;
  return {
    url: address,
    /** The settings and locks that its clients left for the session's next user. */
    async leftBehind() {
      const next = new pg.Client(address);
      await next.connect();
      const { rows } = await next.query(`
        select name from pg_settings where source = 'session' and name not like 'transaction\\_%'
        union all select locktype from pg_locks where locktype = 'advisory' and pid = pg_backend_pid()`);
      await next.end();
      return rows;
    },
  };
}
