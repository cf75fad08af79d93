/** The data folder: created whole or not at all, and made fit to start after a copy or a crash. */
import { once } from "node:events";
import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { dataFolder, majorVersion, type Orders, role, serverSocket } from "./layout.ts";
import type { Programs } from "./programs.ts";
import { dial } from "./sockets.ts";

const draftPrefix = `${dataFolder}.new-`;
const pidFile = join(dataFolder, "postmaster.pid");

export async function prepareCluster(programs: Programs, orders: Orders): Promise<void> {
  if (!fs.existsSync(dataFolder) || fs.readdirSync(dataFolder).length === 0)
    await create(programs, orders);
  checkVersion();
  await stopOrphan();
  clearStaleLocks();
  programs.account.take(dataFolder);
  fs.chmodSync(dataFolder, 0o700);
}

/** What the server last wrote of itself, in the order of lines that Postgres documents. */
export function readPidFile(): { pid: number; folder?: string; status?: string } | undefined {
  try {
    const lines = fs.readFileSync(pidFile, "utf8").split("\n");
    return { pid: Number(lines[0]), folder: lines[1], status: lines[7]?.trim() };
  } catch {
    return undefined;
  }
}

async function create(programs: Programs, { temporary }: Orders): Promise<void> {
  for (const name of fs.readdirSync(".").filter((entry) => entry.startsWith(draftPrefix))) {
    // The initdb of a killed start may still be writing here, so a failure is not ours to report.
    await fs.promises.rm(name, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
  }
  const draft = fs.mkdtempSync(draftPrefix);
  programs.account.take(draft);
  const initdb = programs.run("initdb", [
    `--pgdata=${resolve(draft)}`,
    `--username=${role}`,
    "--encoding=UTF8",
    "--locale=C",
    "--auth-local=trust",
    "--auth-host=reject",
    "--no-instructions",
    ...(temporary ? ["--no-sync"] : []),
  ]);
  const [status] = await once(initdb, "exit");
  if (status !== 0) {
    fs.rmSync(draft, { recursive: true, force: true });
    throw new Error("initdb failed.");
  }
  fs.renameSync(draft, dataFolder);
  const home = fs.openSync(".", "r");
  fs.fsyncSync(home);
  fs.closeSync(home);
}

function checkVersion(): void {
  const file = join(dataFolder, "PG_VERSION");
  if (!fs.existsSync(file)) {
    throw new Error(
      `${resolve(dataFolder)} is not a Postgres data folder. Move it aside, or use another home.`,
    );
  }
  const found = fs.readFileSync(file, "utf8").trim();
  if (found !== majorVersion) {
    throw new Error(
      `Its data was written by Postgres ${found}, and this Fundline runs Postgres ` +
        `${majorVersion}. Use the Fundline that wrote it, or serve that folder with Postgres ` +
        `${found} and set DATABASE_URL.`,
    );
  }
}

/** A server that answers before we have started one has outlived its keeper. */
async function stopOrphan(): Promise<void> {
  let signalled = false;
  for (let socket = await dial(serverSocket); socket; socket = await dial(serverSocket)) {
    socket.destroy();
    const pid = readPidFile()?.pid;
    if (!signalled && pid && mayBePostgres(pid)) signalled = process.kill(pid, "SIGINT");
    if (!signalled && pid) throw new Error("Another server is using its data folder.");
    await sleep(50);
  }
}

/**
 * Postgres trusts its lock files while any process has their number, which is wrong in a copied
 * home and after a reboot. Its shared memory check still keeps two servers off one folder.
 */
function clearStaleLocks(): void {
  const last = readPidFile();
  if (last?.folder === resolve(dataFolder) && mayBePostgres(last.pid)) return;
  for (const path of [pidFile, `${serverSocket}.lock`]) fs.rmSync(path, { force: true });
}

function mayBePostgres(pid: number): boolean {
  if (process.platform !== "linux") return true;
  try {
    return fs.readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("postgres");
  } catch {
    return false;
  }
}
