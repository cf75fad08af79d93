import { spawn } from "node:child_process";
import { once } from "node:events";
import { Socket } from "node:net";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { dialKeeper } from "./claim.ts";
import type { Installation, Notice, Orders } from "./layout.ts";

/** One command's hold on a running server. */
export interface Lease {
  readonly installation?: Installation;
  /** Settles when the keeper has hung up, for whatever reason. */
  readonly ended: Promise<void>;
  /** Lets go, and answers false if the keeper died before it could see to the server. */
  giveBack(): Promise<boolean>;
}

/** The built program, whether this module runs from src or from dist. */
const keeperProgram = fileURLToPath(new URL("../../dist/embedded/keeper.js", import.meta.url));
const attempts = 20;

/** Joins the home's keeper, or starts one, and waits until the server takes connections. */
export async function takeLease(home: string, orders: Orders): Promise<Lease> {
  for (let attempt = 0; attempt < attempts; attempt++) {
    // A keeper that is stopping, or that lost the race to start, hangs up without a word.
    const lease = await awaitReady((await dialKeeper(home)) ?? (await startKeeper(home, orders)));
    if (lease) return lease;
    await sleep(attempt * 10);
  }
  throw new Error(`${keeperProgram} keeps ending before the server is ready.`);
}

async function startKeeper(home: string, orders: Orders): Promise<Socket> {
  const keeper = spawn(process.execPath, [keeperProgram, JSON.stringify(orders)], {
    cwd: home,
    // A session of its own, out of reach of Ctrl-C.
    detached: true,
    env: { PATH: process.env.PATH, TMPDIR: process.env.TMPDIR },
    stdio: ["ignore", "ignore", "ignore", "pipe"],
  });
  keeper.unref();
  await once(keeper, "spawn");
  const connection = keeper.stdio[3];
  if (connection instanceof Socket) return connection;
  throw new Error("The keeper was started without a connection.");
}

function awaitReady(keeper: Socket): Promise<Lease | undefined> {
  return new Promise((resolve, reject) => {
    let released = false;
    const ended = new Promise<void>((done) => keeper.on("close", () => done()));
    const giveBack = async () => {
      keeper.ref().end();
      await ended;
      return released;
    };
    void ended.then(() => resolve(undefined));
    keeper.on("error", () => keeper.destroy());
    const notices = createInterface({ input: keeper }).on("error", () => {});
    notices.on("line", (line) => {
      const notice = JSON.parse(line) as Notice;
      if (notice.event === "failed") reject(new Error(notice.reason));
      if (notice.event === "released") released = true;
      if (notice.event === "ready") {
        keeper.unref();
        resolve({ installation: notice.installation, ended, giveBack });
      }
    });
  });
}
