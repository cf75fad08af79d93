import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import {
  createLog,
  openDatabase,
  openRuntime,
  readSettings,
  STAGES,
  type System,
} from "@fundline/platform";
import type { Outcome } from "@fundline/shared";
import { parse } from "csv-parse/sync";
import { expect, onTestFinished, vi } from "vitest";
import { startServices } from "../packages/cli/src/commands/serve.ts";
import { SYSTEMS } from "../packages/cli/src/systems.ts";
import {
  freshDatabase,
  redisAvailable,
  startRedis,
} from "../packages/platform/src/servers.fixture.ts";
import { USUAL_TABLES } from "../tools/fixtures/src/index.ts";
import { type Child, type Environment, invoke, spawnCommand } from "./invoke.fixture.ts";

export { fundingCards, projectCard, USUAL_TABLES } from "../tools/fixtures/src/index.ts";

/** For `describe.for`, with `skipIf(!available)`. */
export const QUEUE_BACKENDS = [
  { queues: "postgres", available: true },
  { queues: "redis", available: redisAvailable },
] as const;

export interface AgencyOptions {
  readonly queues?: "postgres" | "redis";
  readonly environment?: Environment;
  /** How far the database has been set up. Unless it is said, every system is migrated. */
  readonly from?: "nothing" | "pipeline" | "systems" | "usual_tables";
  /**
   * Keeps the four services running, as under `serve`. Otherwise each command starts workers of
   * its own, which takes longer than most commands do.
   */
  readonly serving?: boolean;
}

/** For tests of what the books do, and not of how work reaches them. Jobs cost least on Redis. */
export const QUICK: AgencyOptions = {
  serving: true,
  queues: redisAvailable ? "redis" : "postgres",
};

export type Agency = Awaited<ReturnType<typeof openAgency>>;

/** An agency that is closed when the test ends. */
export async function newAgency(options?: AgencyOptions): Promise<Agency> {
  const agency = await openAgency(options);
  onTestFinished(agency.close);
  return agency;
}

/** A fresh database and home. For `beforeAll`: the caller closes it. */
export async function openAgency(options: AgencyOptions = {}) {
  const { queues, environment: settings, from = "systems", serving } = options;
  const home = mkdtempSync(join(tmpdir(), "fundline-agency-"));
  const database = await freshDatabase(
    from === "nothing" ? undefined : { name: from, fill: (url) => setUp(url, from) },
  );
  const redis = queues === "redis" ? await startRedis() : undefined;
  const db = openDatabase(database.url);
  const children: Child[] = [];
  const environment: Environment = {
    FUNDLINE_HOME: home,
    DATABASE_URL: database.url,
    ...(redis && { REDIS_URL: redis.url }),
    ...settings,
  };
  const runtime = serving ? await quietRuntime(environment) : undefined;
  const services = runtime && (await startServices(runtime, STAGES));

  /** Runs a command line in this process. Several may run at once. */
  const run = (...words: string[]) => invoke(words, environment);

  /** The output of a command that must exit with `worst` or less. */
  async function outputOf(worst: number, ...words: string[]): Promise<string> {
    const { status, stdout, stderr } = await run(...words);
    if (status === null || status > worst)
      throw new Error(`fundline ${words.join(" ")} exited ${status}: ${stderr}`);
    return stdout;
  }

  /** Writes a file under the home, and gives its path. */
  function write(name: string, content: string | Uint8Array): string {
    const path = join(home, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  }

  return {
    home,
    environment,
    redis,
    runtime,
    db,
    run,
    write,

    async loadTables(tables: Record<string, string> = USUAL_TABLES): Promise<void> {
      for (const [name, text] of Object.entries(tables))
        await outputOf(0, "tables", "load", name, write(`${name}.csv`, text));
    },

    async process(date: string, ...paths: string[]): Promise<Outcome[]> {
      return jsonLines(await outputOf(1, "process", "--json", "--date", date, ...paths));
    },

    async export(name: string): Promise<Record<string, string>[]> {
      return parse(await outputOf(0, "export", name), { columns: true });
    },

    /** Starts the built command, so `npm run build` must have run. It is killed on closing. */
    spawn(...words: string[]): Child {
      const child = spawnCommand(words, environment);
      children.push(child);
      return child;
    },

    async close(): Promise<void> {
      for (const child of children) child.process.kill("SIGKILL");
      await services?.stop();
      await runtime?.close();
      await Promise.all([...children.map((child) => child.ended), db.end(), redis?.stop()]);
      await database.drop();
      rmSync(home, { recursive: true, force: true });
    },
  };
}

export function quietRuntime(environment: Environment, systems: readonly System[] = SYSTEMS) {
  return openRuntime(readSettings(environment), createLog("silent"), systems);
}

/** What a worker on the agency's books has, until the test ends. */
export async function runtimeOf({ environment }: Agency) {
  const runtime = await quietRuntime({ ...environment, FUNDLINE_TIME_ZONE: "America/New_York" });
  onTestFinished(runtime.close);
  return runtime;
}

/** Stops the next PAS writer at its last writes, with its journal rows written and not committed. */
export async function trapWriter({ db }: Pick<Agency, "db">, table = "pas.register_page") {
  const trap = await db.connect();
  await trap.query(`begin; lock table ${table} in share mode`);
  return {
    sprung: () =>
      eventually(async () => {
        const { rowCount } = await db.query(
          `select from pg_locks where not granted and relation = '${table}'::regclass
           and database = (select oid from pg_database where datname = current_database())`,
        );
        expect(rowCount).toBe(1);
      }),
    release: () => trap.release(true),
  };
}

async function setUp(url: string, through: AgencyOptions["from"]): Promise<void> {
  const home = mkdtempSync(join(tmpdir(), "fundline-template-"));
  const environment = { FUNDLINE_HOME: home, DATABASE_URL: url };
  await (await quietRuntime(environment, through === "pipeline" ? [] : SYSTEMS)).close();
  for (const [name, text] of through === "usual_tables" ? Object.entries(USUAL_TABLES) : []) {
    writeFileSync(join(home, name), text);
    const loading = await invoke(["tables", "load", name, join(home, name)], environment);
    expect(loading).toMatchObject({ status: 0 });
  }
  rmSync(home, { recursive: true });
}

export function jsonLines<Line>(text: string): Line[] {
  return text.split("\n").flatMap((line) => (line ? [JSON.parse(line)] : []));
}

/** Tries `check` until it stops throwing. */
export function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  return vi.waitFor(check, { timeout: 60_000, interval: 25 });
}
