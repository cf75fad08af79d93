import { writeBatch } from "@fundline/pas";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { eventually, fundingCards, QUEUE_BACKENDS } from "../agency.fixture.ts";
import { DAY, openConsole, PASSWORD } from "./console.fixture.ts";

let site;

beforeAll(async () => {
  site = await openConsole({
    environment: {
      FUNDLINE_STUCK_SECONDS: "60",
      FUNDLINE_TRUSTED_PROXIES: "127.0.0.1, 10.1.0.0/16",
    },
  });
  await site.addUsers();
});
afterAll(() => site?.close());

const users = async (...words) => (await site.agency.run("users", ...words)).stdout;
const invitationIn = (printed) => /invitation=(\S+)/.exec(printed)[1];
const welcome = (invitation, password = PASSWORD) =>
  site.ask(undefined, "/welcome", { form: { invitation, password } });
const signIn = (name, password, next = "/") =>
  site.ask(undefined, "/sign-in", { form: { name, password, next } });
const statusWith = async (headers) => (await site.ask(undefined, "/api/today", { headers })).status;
const cookieOf = ({ headers }) => ({ cookie: headers.get("set-cookie").split(";")[0] });
const sql = (text) => site.agency.db.query(text);

test("a link works once, a newer one ends it, and a new password ends the old sessions", async () => {
  const superseded = invitationIn(await users("add", "new"));
  const invitation = invitationIn(await users("invite", "new"));
  expect((await welcome(superseded)).status).toBe(404);
  expect((await welcome(invitation, "short")).status).toBe(400);
  const [first, second] = (await Promise.all([welcome(invitation), welcome(invitation)])).toSorted(
    (a, b) => a.status - b.status,
  );
  expect([first.status, second.status]).toEqual([303, 404]);
  expect(first.headers.get("set-cookie")).toMatch(/HttpOnly; SameSite=Lax/);
  expect(await statusWith(cookieOf(first))).toBe(200);

  await welcome(invitationIn(await users("invite", "new")));
  expect(await statusWith(cookieOf(first))).toBe(401);
  const kept = JSON.stringify(
    (await sql("select * from access.account a join access.secret s on s.account = a.name")).rows,
  );
  for (const secret of [PASSWORD, site.sessions.viewer]) expect(kept).not.toContain(secret);
});

test("a link lapses", async () => {
  const invitation = invitationIn(await users("add", "late"));
  await sql("update access.secret set expires_at = now() where account = 'late'");
  expect((await welcome(invitation)).status).toBe(404);
});

test("five wrong passwords lock a name for a while, and signing in leads only to this site", async () => {
  await welcome(invitationIn(await users("add", "forgetful")));
  for (let attempt = 0; attempt < 5; attempt++)
    expect((await signIn("forgetful", "wrong")).status).toBe(401);
  expect((await signIn("forgetful", PASSWORD)).status).toBe(429);
  await sql("update access.failed_sign_in set at = at - interval '16 minutes'");
  const { status, headers } = await signIn("Forgetful", PASSWORD, "//elsewhere.example");
  expect([status, headers.get("location")]).toEqual([303, "/"]);

  await sql(
    "insert into access.failed_sign_in select n::text, '127.0.0.1' from generate_series(1, 50) n",
  );
  expect((await signIn("forgetful", PASSWORD)).status).toBe(429);
});

test("behind a named proxy, it is the client's address that is locked out", async () => {
  await sql(
    "insert into access.failed_sign_in select n::text, '192.0.2.7' from generate_series(1, 50) n",
  );
  const from = async (forwarded) => {
    const form = { name: "forgetful", password: PASSWORD };
    return (
      await site.ask(undefined, "/sign-in", { form, headers: { "x-forwarded-for": forwarded } })
    ).status;
  };
  expect(await from("192.0.2.8")).toBe(303);
  for (const forwarded of [
    "192.0.2.7",
    "192.0.2.7:4711",
    "192.0.2.7, 10.1.2.3",
    "192.0.2.8, 192.0.2.7",
  ])
    expect(await from(forwarded), forwarded).toBe(429);
});

test("a case worker has cases with the role alone, and is never an approver", async () => {
  expect(await users("add", "intake", "--role", "case-worker")).toContain("sees cases");
  expect((await site.agency.run("users", "set", "intake", "--approver")).stderr).toContain(
    "cannot be an approver",
  );
  expect(await users("set", "intake", "--role", "viewer")).not.toContain("sees cases");
});

test.for([
  [
    "idle",
    () =>
      sql(
        "update access.secret set used_at = now() - interval '31 minutes' where account = 'idle'",
      ),
  ],
  ["old", () => sql("update access.secret set expires_at = now() where account = 'old'")],
  ["disabled", () => users("disable", "disabled")],
  ["signed-out", () => site.ask("signed-out", "/sign-out", { form: {} })],
])("a session ends when it is %s", async ([name, end]) => {
  await site.addUsers({ [name]: { role: "viewer", office: "H" } });
  expect((await site.ask(name, "/funds")).status).toBe(200);
  await end();
  expect((await site.ask(name, "/funds")).headers.get("location")).toBe("/sign-in?next=%2Ffunds");
});

test("a token acts as its user, with no CSRF token, until it is revoked", async () => {
  const headers = {
    authorization: `Bearer ${(await users("token", "accountant", "--label", "ci")).trim()}`,
  };
  const sent = await site.ask(undefined, "/api/files", { headers, body: "nonsense" });
  expect([sent.status, sent.json().submittedBy]).toEqual([202, "accountant"]);
  expect(
    (await site.ask(undefined, "/api/runs", { headers, json: { routine: "daily" } })).status,
  ).toBe(403);
  expect(await statusWith({ authorization: `Bearer ${site.sessions.accountant}` })).toBe(401);
  await users("revoke", "accountant", "--label", "ci");
  expect(await statusWith(headers)).toBe(401);
  expect(await users("history")).toMatch(
    /accountant: given an API token[^]*accountant: 1 API token revoked, by /,
  );
});

test("every change needs the session's own CSRF token, and must come from this site", async () => {
  const changes = site.routes.filter(
    ({ method, url }) => !/GET|HEAD/.test(method) && !/^\/(sign-in|welcome)/.test(url),
  );
  expect(changes.length).toBeGreaterThan(12);
  for (const { method, url } of changes) {
    const send = (form, headers) =>
      site.ask("controller", url.replace(/:\w+/g, "1"), { method, form, headers });
    expect((await send({ csrf: "stale" }, { "x-csrf-token": "stale" })).status, url).toBe(403);
    expect((await send({}, { "sec-fetch-site": "cross-site" })).status, url).toBe(403);
  }
});

test("an upload over the limit is refused and not kept, whether or not it gives its length", async () => {
  const before = (await site.get("accountant", "/api/files")).total;
  const body = "x".repeat(50_001);
  expect((await site.ask("accountant", "/api/files", { body })).status).toBe(413);
  expect(
    (await site.ask("accountant", "/api/files", { body: new Blob([body]).stream() })).status,
  ).toBe(413);
  expect((await site.get("accountant", "/api/files")).total).toBe(before);
});

test("a repeated idempotency key gives the first file, and cannot be used for another", async () => {
  const body = writeBatch("HK1", fundingCards(1_00n, DAY));
  const send = (path, key, content) =>
    site.ask("accountant", path, { ...content, headers: { "idempotency-key": key } });
  const [first, again] = await Promise.all([1, 2].map(() => send("/api/files", "one", { body })));
  expect([first.status, again.json().id]).toEqual([202, first.json().id]);
  expect((await send("/api/files", "one", { body: `${body} ` })).status).toBe(409);

  const enter = (fields) =>
    send("/api/transactions", "two", {
      json: { tac: "010", fields: { program: "CDB", date: DAY, ...fields } },
    });
  const entered = (await enter({ amount: "5.00" })).json();
  expect((await enter({ amount: "5.00" })).json().id).toBe(entered.id);
  expect((await enter({ amount: "6.00" })).status).toBe(409);
  expect((await enter({ amonut: "6.00" })).json().error).toContain('no field "amonut"');
});

test("/healthz fails while work is stuck, and says nothing else", async () => {
  const health = async () => {
    const { status, text } = await site.ask(undefined, "/healthz");
    return [status, text];
  };
  await site.idle();
  expect(await health()).toEqual([200, '{"status":"ok"}']);
  // The writer cannot commit while its position is locked.
  const blocker = await site.agency.db.connect();
  try {
    await blocker.query("begin; lock table pipeline.position in exclusive mode");
    await site.ask("operator", "/api/runs", { json: { routine: "twice-daily" } });
    await sql(
      "update pipeline.submission set submitted_at = submitted_at - interval '2 minutes', advanced_at = advanced_at - interval '2 minutes'",
    );
    expect(await health()).toEqual([503, '{"status":"stuck"}']);
  } finally {
    await blocker.query("rollback").finally(() => blocker.release());
  }
  await eventually(async () => expect((await health())[0]).toBe(200));
});

test.for(QUEUE_BACKENDS)(
  "Bull Board shows the queues on $queues, and links nothing outside",
  async ({ queues, available }, { skip }) => {
    skip(!available, "there is no redis-server on PATH");
    const own = queues === "postgres" ? site : await openConsole({ queues });
    if (own !== site) {
      onTestFinished(own.close);
      await own.addUsers();
    }
    const { text } = await own.ask("operator", "/queues");
    expect(text).toContain("Fundline queues");
    expect(text).not.toMatch(/https?:\/\//);
    const shown = await own.get("operator", "/queues/api/queues?activeQueue=update&status=waiting");
    expect(shown.queues.map(({ name }) => name)).toEqual([
      "intake",
      "edit",
      "update",
      "reports",
      "schedules",
    ]);
  },
);
