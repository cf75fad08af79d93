import * as fs from "node:fs";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { giveToHomeOwner } from "./account.ts";
import { prepareCluster, readPidFile } from "./cluster.ts";
import { dataFolder, type Installation, logFile, type Orders, port } from "./layout.ts";
import { type Programs, programsOf } from "./programs.ts";

export interface Server {
  /** Settles when the server has ended, asked to or not. */
  readonly ended: Promise<void>;
  stop(): Promise<void>;
}

/** Given at every start, so that an old home gets today's settings. Commits stay durable. */
const settings = {
  listen_addresses: "",
  // The data folder itself: already private, and a relative name is never too long.
  unix_socket_directories: ".",
  port,
  max_connections: 200,
  // Taken only as it is used. It holds the end of each project's part of the journal's index.
  shared_buffers: "768MB",
  work_mem: "32MB",
  // Holds what a set of reports works out once and reads for each region.
  temp_buffers: "96MB",
  maintenance_work_mem: "128MB",
  wal_level: "minimal",
  max_wal_senders: 0,
  wal_buffers: "16MB",
  max_wal_size: "2GB",
  checkpoint_timeout: "15min",
  random_page_cost: 1.1,
  jit: "off",
  // A killed command's query ends, and frees its locks, without running to completion.
  client_connection_check_interval: "1s",
  // Statements and the details of errors would put people's records in the log.
  log_min_error_statement: "panic",
  log_error_verbosity: "terse",
  log_checkpoints: "off",
};

const largestLog = 1 << 20;
const patience = 30_000;

/** Starts the server of the home that is the working directory, creating its data if need be. */
export async function startServer(installation: Installation, orders: Orders): Promise<Server> {
  const log = openLog();
  let mark = fs.fstatSync(log).size;
  const complaint = () => {
    const lines = fs.readFileSync(logFile).subarray(mark).toString().split("\n");
    return lines.filter((line) => /FATAL|PANIC|error/.test(line)).slice(-3);
  };
  try {
    const programs = programsOf(installation, log);
    const deadline = Date.now() + patience;
    for (;;) {
      await prepareCluster(programs, orders);
      mark = fs.fstatSync(log).size;
      const server = await launch(programs, orders);
      if (server) return server;
      // The sessions of a killed server take a moment to notice and let go of its memory.
      const lingering = complaint().some((line) => line.includes("pre-existing shared memory"));
      if (!lingering || Date.now() > deadline) throw new Error(`See ${resolve(logFile)}.`);
      await sleep(200);
    }
  } catch (error) {
    if (error instanceof Error) error.message = [error.message, ...complaint()].join("\n");
    throw error;
  }
}

async function launch(programs: Programs, { temporary }: Orders): Promise<Server | undefined> {
  const options = Object.entries(settings).map(([name, value]) => `--${name}=${value}`);
  if (temporary) options.push("--fsync=off");
  const postgres = programs.run("postgres", ["-D", resolve(dataFolder), ...options]);
  const ended = new Promise<void>((done, fail) =>
    postgres.on("exit", () => done()).on("error", fail),
  );
  const stop = () => {
    // Postgres's fast shutdown: roll back what is open, write a checkpoint, and end.
    postgres.kill("SIGINT");
    return ended;
  };
  while (await Promise.race([ended.then(() => false), sleep(5, true)])) {
    const state = readPidFile();
    if (state?.pid === postgres.pid && state?.status === "ready") return { ended, stop };
  }
  return undefined;
}

function openLog(): number {
  const size = fs.statSync(logFile, { throwIfNoEntry: false })?.size ?? 0;
  if (size > largestLog) fs.renameSync(logFile, `${logFile}.old`);
  const { O_APPEND, O_CREAT, O_NOFOLLOW, O_WRONLY } = fs.constants;
  const log = fs.openSync(logFile, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW, 0o600);
  giveToHomeOwner(logFile);
  return log;
}
