import { join } from "node:path";
import { setPassword } from "../../services/console/src/access/passwords.ts";
import { afterAll, beforeAll, expect, test } from "vitest";
import { BANK_ACCOUNT, DAY, fillBooks, openConsole, PASSWORD } from "./console.fixture.ts";

const PROJECT = "/api/projects/0162/X/CDB/CHI-1";

let site;
const trail = async (action) =>
  (await site.agency.export("audit")).filter((event) => event.action === action);

beforeAll(async () => {
  site = await openConsole();
  await site.addUsers();
  await fillBooks(site);
});
afterAll(() => site?.close());

test("a correction names its maker in the trail, the entry and the journal", async () => {
  const corrections = [{ batch: "501", line: 4, changes: { amount: "90.00" } }];
  await site.ask("accountant", "/api/recycle/corrections", { json: { corrections } });
  await site.idle();
  expect((await trail("corrected")).at(-1)).toMatchObject({
    user: "accountant",
    subject: "batch 501, line 4",
  });
  const [entry] = (await site.get("viewer", `${PROJECT}/entries`)).items;
  expect(entry.touchedBy).toEqual([
    { name: "chicago", did: "entered" },
    { name: "accountant", did: "corrected" },
  ]);
  expect((await site.agency.export("journal")).at(-1).touched_by).toBe(
    "chicago (entered); accountant (corrected)",
  );
});

test("a payee's change is shown old beside new, and masked", async () => {
  const change = "batch,tac,program,project,bank_account\nHB1,702,CDB,CHI-1,11112222\n";
  await site.upload("accountant", "change.csv", change);
  const changes = await site.get("chicago", `${PROJECT}/payee-changes`);
  expect(changes.map(({ user }) => user)).toEqual(["accountant", "chicago"]);
  expect(changes[0].details).toBe("bank_account: **********4433 -> ****2222");
  expect((await site.agency.run("export", "audit")).stdout).not.toContain(BANK_ACCOUNT);
});

test("sign-ins are recorded, but no name that is not a user's", async () => {
  await setPassword(site.agency.db, "operator", PASSWORD);
  for (const [name, password] of [
    ["operator", "wrong"],
    [PASSWORD, "operator"],
    ["operator", PASSWORD],
  ])
    await site.ask(undefined, "/sign-in", { form: { name, password } });
  const users = async (action) => (await trail(action)).map(({ user }) => user);
  expect(await users("sign-in-failed")).toEqual(["operator", "(no such user)"]);
  expect(await users("signed-in")).toEqual(["operator"]);
});

test("readings of cases are recorded, and shown only to those with case rights", async () => {
  await site.ask("chicago", "/cases/930.1A/05-25-01-0001-1");
  await site.ask("chicago", "/cases/930.1A/05-25-01-0001-1?complainant=shown");
  await site.ask("dallas", "/api/cases/query?format=csv");
  await site.agency.export("cases");
  expect(await trail("complainant-shown")).toMatchObject([{ user: "chicago" }]);
  expect((await trail("cases-exported")).map(({ subject }) => subject)).toEqual([
    "report CASES-QUERY",
    "export cases",
  ]);
  const found = async (user, words) => (await site.get(user, `/api/audit?q=${words}`)).total;
  expect([await found("controller", "0001-1+CHICAGO"), await found("viewer", "0001-1")]).toEqual([
    1, 0,
  ]);
  expect([await found("controller", "cases.csv"), await found("viewer", "cases.csv")]).toEqual([
    2, 0,
  ]);
});

test("nothing is taken from the trail, even by a restore", async () => {
  const { run, db, home } = site.agency;
  await expect(db.query("delete from pipeline.audit")).rejects.toThrow("append-only");
  await run("backup", join(home, "books.backup"));
  await run("run", "daily", "--trial", "--omit", "reports", "--date", DAY);
  const before = await site.agency.export("audit");
  expect(before.at(-1)).toMatchObject({ action: "run", subject: "daily" });
  expect((await run("restore", "--replace", join(home, "books.backup"))).status).toBe(0);
  const after = await site.agency.export("audit");
  expect(after.slice(0, -1)).toEqual(before);
  expect(after.at(-1).action).toBe("restored");
});
