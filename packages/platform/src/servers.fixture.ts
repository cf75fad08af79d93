import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import pg from "pg";
import { inject } from "vitest";
import * as scratch from "../../../tools/fixtures/src/redis.ts";

const useContainers = process.env.FUNDLINE_TEST_CONTAINERS === "1";
export const redisAvailable = useContainers || spawnSync("redis-server", ["-v"]).status === 0;

/** What many tests would each put in a new database. It is made once in a run, and then copied. */
export interface Template {
  readonly name: string;
  fill(url: string): Promise<void>;
}

/** A new database, empty or as a template, on the one Postgres that the whole test run shares. */
export async function freshDatabase(
  template?: Template,
): Promise<{ url: string; drop(): Promise<void> }> {
  const server = await sharedPostgres();
  const name = newName();
  await connected(server, async (client) => {
    const source = template ? await made(client, server, template) : "template0";
    await client.query(`create database ${name} template ${source} strategy file_copy`);
  });
  return {
    url: urlOf(server, name),
    drop: () =>
      connected(server, (client) => client.query(`drop database if exists ${name} with (force)`)),
  };
}

/** A template gets its name only when it is whole. */
async function made(client: pg.Client, server: string, template: Template): Promise<string> {
  const name = `template_${template.name}`;
  await client.query("select pg_advisory_lock(hashtext($1))", [name]);
  const { rowCount } = await client.query("select from pg_database where datname = $1", [name]);
  if (rowCount === 0) {
    const draft = newName();
    await client.query(`create database ${draft}`);
    await template.fill(urlOf(server, draft));
    await client.query(`alter database ${draft} rename to ${name}`);
  }
  await client.query("select pg_advisory_unlock_all()");
  return name;
}

const newName = () => `test_${randomUUID().replaceAll("-", "")}`;

const urlOf = (server: string, name: string) =>
  Object.assign(new URL(server), { pathname: name }).href;

async function sharedPostgres(): Promise<string> {
  const { url, failure } = JSON.parse(await text(connect(inject("postgresDesk"))));
  if (failure) throw new Error(failure);
  return url;
}

export function startRedis(...ownFlags: string[]) {
  const launch = useContainers ? launchContainer : scratch.launchProcess;
  return scratch.startRedis({ launch: (port, flags) => launch(port, [...flags, ...ownFlags]) });
}

async function launchContainer(port: number, flags: string[]): ReturnType<scratch.LaunchRedis> {
  const { GenericContainer, Wait } = await import("testcontainers");
  const container = await new GenericContainer("redis:8")
    .withCommand(["redis-server", ...flags])
    .withExposedPorts({ container: 6379, host: port })
    .withWaitStrategy(Wait.forLogMessage("Ready to accept connections"))
    .start();
  return { host: container.getHost(), halt: async () => void (await container.stop()) };
}

async function connected(
  url: string,
  work: (client: pg.Client) => Promise<unknown>,
): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    await work(client);
  } finally {
    await client.end();
  }
}
