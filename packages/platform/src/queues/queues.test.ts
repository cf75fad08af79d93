import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { UserError } from "@fundline/shared";
import { Redis } from "ioredis";
import { pino } from "pino";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { useEmbeddedPostgres } from "../embedded/index.ts";
import { freshDatabase, redisAvailable, startRedis } from "../servers.fixture.ts";
import { openQueues } from "./index.ts";

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

async function open(settings) {
  const lines = [];
  const log = pino({}, { write: (line) => lines.push(JSON.parse(line)) });
  const queues = await openQueues({ namespace: "books", log, ...settings });
  onTestFinished(queues.close);
  return { queues, lines };
}

async function collect(queues, stage) {
  const seen = [];
  await queues.work(stage, async (data) => void seen.push(data), 1);
  return seen;
}

function gate() {
  let lift;
  return { lifted: new Promise((resolve) => (lift = resolve)), lift };
}

async function sharedPostgres() {
  const { url, drop } = await freshDatabase();
  onTestFinished(drop);
  return { databaseUrl: url };
}

/** A server that the test can take away, socket and all, and bring back at the same url. */
async function ownPostgres() {
  const home = mkdtempSync(join(tmpdir(), "fundline-"));
  const use = () => useEmbeddedPostgres(home, pino({ level: "silent" }));
  let server = await use();
  onTestFinished(async () => {
    await server.release();
    rmSync(home, { recursive: true });
  });
  return {
    databaseUrl: server.url,
    stop: () => server.release(),
    restart: async () => void (server = await use()),
  };
}

async function ownRedis() {
  const { url, stop, restart } = await startRedis();
  onTestFinished(stop);
  return { redisUrl: url, stop, restart };
}

async function command(url, ...words) {
  const redis = new Redis(url);
  await redis.call(...words);
  await redis.quit();
}

describe.for([
  { name: "postgres", backend: sharedPostgres, stoppable: ownPostgres },
  { name: "redis", backend: ownRedis, stoppable: ownRedis },
])("on $name", ({ name, backend, stoppable }) => {
  beforeEach(({ skip }) => skip(name === "redis" && !redisAvailable));

  test("hands each stage its own jobs, in order, and keeps none", async () => {
    const { queues, lines } = await open(await backend());
    expect(queues.backend).toBe(name);
    await queues.add("edit", [{ id: 1 }, { id: 1 }, { id: 2 }]);
    await queues.add("update", [{ id: 3 }]);
    expect(await queues.waiting("edit")).toBe(3);
    const seen = await collect(queues, "edit");
    await eventually(() => expect(seen).toEqual([{ id: 1 }, { id: 1 }, { id: 2 }]));
    const kept = () => queues.queue("edit").getJobCountByTypes("waiting", "active", "completed");
    await eventually(async () => expect(await kept()).toBe(0));
    expect(await queues.waiting("update")).toBe(1);
    expect(lines).toEqual([]);
  });

  test("lets four start at once", async () => {
    const settings = await backend();
    const all = await Promise.all([1, 2, 3, 4].map(() => open(settings)));
    await Promise.all(all.map(({ queues }) => queues.add("intake", [{}])));
    expect(await all[0].queues.waiting("intake")).toBe(4);
  });

  test("tries a job once, and keeps only the latest failures", async () => {
    const { queues, lines } = await open(await backend());
    const handle = vi.fn(() => Promise.reject(new Error("out of paper")));
    const worker = await queues.work("reports", handle, 1);
    await queues.add(
      "reports",
      Array.from({ length: 25 }, () => ({})),
    );
    await eventually(() => expect(lines).toHaveLength(25));
    await worker.close();
    expect(handle).toHaveBeenCalledTimes(25);
    expect(lines[0].err.message).toBe("out of paper");
    expect(await queues.queue("reports").getFailedCount()).toBe(20);
  });

  test("finishes the jobs in hand on closing, and takes no more", async () => {
    const { queues } = await open(await backend());
    const { lifted, lift } = gate();
    const events = [];
    const handle = async () => {
      events.push("begun");
      await lifted;
      events.push("done");
    };
    const worker = await queues.work("edit", handle, 2);
    await queues.add("edit", [{}, {}, {}]);
    await eventually(() => expect(events).toHaveLength(2));
    const closing = worker.close().then(() => events.push("closed"));
    expect(await queues.waiting("edit")).toBe(1);
    lift();
    await closing;
    expect(events).toEqual(["begun", "begun", "done", "done", "closed"]);
    expect(await queues.waiting("edit")).toBe(1);
  });

  test("refuses jobs in an outage; idle and busy workers resume unaided", async () => {
    const server = await stoppable();
    const { queues, lines } = await open(server);
    const idle = await collect(queues, "intake");
    const { lifted, lift } = gate();
    const busy = vi.fn(() => lifted);
    await queues.work("update", busy, 1);
    await queues.add("update", [{ id: 1 }]);
    await eventually(() => expect(busy).toHaveBeenCalled());

    await server.stop();
    lift();
    await expect(queues.add("update", [{ id: 2 }])).rejects.toThrow();
    await expect(queues.add("reports", [{ id: 2 }])).rejects.toThrow();
    await server.restart();

    const later = await collect(queues, "reports");
    for (const stage of ["intake", "update", "reports"]) {
      await eventually(() => queues.add(stage, [{ id: 3 }]));
    }
    await eventually(() => {
      expect(idle).toContainEqual({ id: 3 });
      expect(busy).toHaveBeenCalledWith({ id: 3 });
      expect(later).toContainEqual({ id: 3 });
    });
    expect(lines.length).toBeLessThan(4);
  });

  test.for(["up", "down"])(
    "lets a process end after closing with the backend %s",
    async (state) => {
      const server = await (state === "up" ? backend() : stoppable());
      const built = new URL("../../dist/queues/index.js", import.meta.url);
      const program = `
      import { once } from "node:events";
      import { openQueues } from "${built}";
      const log = { warn() {} };
      const queues = await openQueues({ ...${JSON.stringify(server)}, namespace: "books", log });
      await queues.work("intake", async () => {}, 1);
      const input = once(process.stdin.resume(), "end");
      await queues.work("edit", async () => { console.log("working"); await input; }, 2);
      await queues.add("edit", [{}]);
      await input;
      await queues.waiting("reports").catch(() => {});
      await queues.close();`;
      const child = spawn(process.execPath, ["--input-type=module", "--eval", program]);
      onTestFinished(() => void child.kill("SIGKILL"));
      let complaints = "";
      child.stderr.on("data", (text) => (complaints += text));
      await once(child.stdout, "data");
      if (state === "down") await server.stop();
      child.stdin.end();
      await eventually(() => expect([child.exitCode, complaints]).toEqual([0, ""]));
    },
  );
});

describe.skipIf(!redisAvailable)("with a Redis of its own", () => {
  test("work goes on after Redis is emptied under a job", async () => {
    const server = await ownRedis();
    const { queues } = await open(server);
    const handle = vi.fn(() => command(server.redisUrl, "flushall"));
    await queues.work("update", handle, 1);
    await queues.add("update", [{ id: 1 }]);
    await eventually(() => expect(handle).toHaveResolved());
    await queues.add("update", [{ id: 2 }]);
    await eventually(() => expect(handle).toHaveResolvedTimes(2));
  });

  test("two sets of books do not see each other's jobs", async () => {
    const server = await ownRedis();
    const ours = await open(server);
    const theirs = await open({ ...server, namespace: "other" });
    await ours.queues.add("edit", [{}]);
    expect(await theirs.queues.waiting("edit")).toBe(0);
    expect(await ours.queues.waiting("edit")).toBe(1);
  });

  test("an evicting policy is named once", async () => {
    const server = await ownRedis();
    await command(server.redisUrl, "config", "set", "maxmemory-policy", "allkeys-lru");
    const consoleWarning = vi.spyOn(console, "warn");
    onTestFinished(() => consoleWarning.mockRestore());
    const { queues, lines } = await open(server);
    await collect(queues, "edit");
    expect(lines).toMatchObject([{ level: 40, msg: expect.stringContaining("allkeys-lru") }]);
    expect(consoleWarning).not.toHaveBeenCalled();
  });

  test("a wrong password, or a server that is gone, is reported without the password", async () => {
    const server = await ownRedis();
    const redisUrl = Object.assign(new URL(server.redisUrl), { password: "s3cret" }).href;
    const refused = await open({ redisUrl }).catch((error) => error);
    await server.stop();
    const gone = await open({ redisUrl }).catch((error) => error);
    expect(refused.message).toMatch(/Redis at \S+:\d+ cannot be used \(WRONGPASS/);
    expect(gone.message).toContain("ECONNREFUSED");
    for (const error of [refused, gone]) {
      expect(error).toBeInstanceOf(UserError);
      expect(error.stack).not.toContain("s3cret");
    }
  });
});

test("a Redis that accepts connections and never answers is reported", async () => {
  const silent = createServer((socket) => socket.resume()).listen(0, "127.0.0.1");
  onTestFinished(() => void silent.close());
  await once(silent, "listening");
  const redisUrl = `redis://127.0.0.1:${silent.address().port}`;
  await expect(open({ redisUrl })).rejects.toThrow(/cannot be used .*did not answer/);
});

test("a REDIS_URL that is not one is refused without repeating it", async () => {
  await expect(open({ redisUrl: "s3cret" })).rejects.toThrow(/^REDIS_URL must look like/);
});
