import { expect, test } from "vitest";
import { judgeServer } from "./fitness.ts";
import { whyUnfit } from "./queues/redis-fitness.ts";

const SOUND = {
  version: "15.4",
  encoding: "UTF8",
  standby: false,
  readOnly: false,
  replicationRole: "origin",
  mayCreate: true,
  switchedOff: [],
};

test("a sound Postgres has nothing against it", () => {
  expect(judgeServer(SOUND)).toEqual({ version: "15.4", cautions: [] });
});

test.for([
  [{ version: "14.12" }, "unsound", /15 or later, and this is 14.12/],
  [{ encoding: "SQL_ASCII" }, "unsound", /SQL_ASCII.*UTF-8/],
  [{ replicationRole: "replica" }, "unsound", /session_replication_role/],
  [{ standby: true }, "readOnly", /standby/],
  [{ readOnly: true }, "readOnly", /default_transaction_read_only/],
  [{ mayCreate: false }, "cannotMigrate", /grant it CREATE/],
  [{ switchedOff: ["fsync"] }, "cautions", /fsync off: a power cut/],
])("a Postgres with %j has its reason under %s", ([facts, kind, reason]) => {
  expect(String(judgeServer({ ...SOUND, ...facts })[kind])).toMatch(reason);
});

test.for([
  ["redis_version:5.0.14", /6.2 or later/],
  ["redis_version:6.0.16", /6.2 or later/],
  ["redis_version:7.0.15\r\nredis_mode:cluster", /Cluster/],
  ["redis_version:7.2.4\r\nserver_mode:cluster", /Cluster/],
  ["redis_version:8.0.1\r\nredis_mode:sentinel", /Sentinel/],
  ["redis_version:8.0.1\r\nrole:slave", /replica/],
])("a Redis that says %j is unfit", ([info, reason]) => {
  expect(whyUnfit(info)).toMatch(reason);
});

test.for(["6.2.0", "6.10.1", "10.0.0"])("Redis %s is fit", (version) => {
  expect(whyUnfit(`redis_version:${version}\r\nrole:master\r\ncluster_enabled:0`)).toBeUndefined();
});
