import { syncBuiltinESMExports } from "node:module";
import os from "node:os";

// Loaded ahead of a release's command, so that its books record the story's clerk and day, and not
// the account and calendar of whoever pins it.

const { PINNED_USER: username = "", PINNED_DAY: day = "" } = process.env;
const account = os.userInfo();

Object.assign(os, { userInfo: () => ({ ...account, username }) });
syncBuiltinESMExports();

// `Date.now` stays true, since the queues compare it with Postgres's clock.
globalThis.Date = new Proxy(Date, {
  construct: (real, given) => Reflect.construct(real, given.length > 0 ? given : [`${day}T12:00Z`]),
});
