import { afterAll, beforeAll, expect, test } from "vitest";
import { BANK_ACCOUNT } from "./console.fixture.ts";
import { FUND, GARY, grantPath, openGrantsOffice } from "./grants.fixture.ts";

const [G1, G2] = [grantPath("G-1"), grantPath("G-2")];

let site;

beforeAll(async () => {
  site = await openGrantsOffice({ environment: { FUNDLINE_REQUIRE_CONTROL_TOTALS: "true" } });
  const money = { appropriated: "10000", apportioned: "10000", region_05: "5000" };
  await site.enter("ada", FUND, "distribute", money);
  await site.enter("chicago", FUND, "distribute", { area_05_01: "3,000" });
  await site.enter("chicago", FUND, "award", { project: "G-1", amount: "1000", ...GARY });
  await site.enter("ada", FUND, "award", { project: "G-2", amount: "500", ...GARY });
});
afterAll(() => site?.close());

const grant = (path) => site.get("ada", `/api${path}`);
const files = async () => (await site.get("ada", "/api/files")).total;

test("a trial and a refusal enter nothing, and what a trial shows is what then posts", async () => {
  const before = await files();
  const fields = { amount: "400", document: "INV-1" };
  const trial = (await site.send("ada", G1, "pay", fields, { trial: true })).json();
  expect(trial.balances).toContainEqual(
    expect.objectContaining({ name: "Left to pay", before: "1000.00", after: "600.00" }),
  );
  const refusals = [
    await site.send("ada", G1, "pay", { ...fields, amount: "1000.01" }),
    await site.send("ada", G1, "pay", { ...fields, shedule: "PH0001" }),
    await site.send("ada", G1, "reopen", {}),
    await site.send("dallas", G1, "pay", fields),
    await site.send("viewer", G1, "pay", fields),
  ];
  expect(refusals.map(({ status }) => status)).toEqual([409, 400, 409, 404, 403]);
  expect(refusals[0].json()).toMatchObject({ code: "conflict", field: "fields.amount" });
  expect(await files()).toBe(before);

  expect((await site.enter("ada", G1, "pay", fields)).balances).toEqual(trial.balances);
  expect((await grant(G1)).disbursed).toBe("400.00");
  expect((await site.send("ada", G1, "pay", fields)).json().error).toContain("Duplicate Payment");
});

test("the payment needs a second person, and its charge can move once it has gone", async () => {
  const moving = { to_project: "g-2", amount: "150" };
  expect((await site.send("chicago", G1, "move", moving)).status).toBe(409);
  const schedule = await site.prepare();
  expect(schedule.entered_by).toEqual(expect.arrayContaining(["ada", "chicago"]));
  await site.ask("ben", `/api/approvals/${schedule.id}/approve`, { json: {} });
  await site.enter("chicago", G1, "move", moving);
  expect([(await grant(G1)).disbursed, (await grant(G2)).disbursed]).toEqual(["250.00", "150.00"]);
});

test("a change of payee waits for a second person, and no answer holds the account", async () => {
  const bank = { routing: "123456780", bank_account: BANK_ACCOUNT };
  const entered = await site.enter("chicago", G1, "payee", bank);
  expect(entered.warnings).toMatchObject([{ code: "PAYEE-WAITS" }]);
  const [change] = await site.get("ben", "/api/approvals");
  expect(change).toMatchObject({ kind: "payee", entered_by: ["chicago"] });
  await site.ask("ben", `/api/approvals/${change.id}/approve`, { json: {} });
  const form = await site.get("ada", `/api${G1}/forms/payee`);
  expect(JSON.stringify(form)).toContain(BANK_ACCOUNT.slice(-4));
  expect(JSON.stringify([entered, form])).not.toContain(BANK_ACCOUNT);
});

test("two people can enter the same rows at once, and neither is dropped", async () => {
  await Promise.all(
    ["ada", "ben"].map((user) => site.enter(user, G2, "increase", { amount: "5" })),
  );
  expect((await grant(G2)).contracted).toBe("510.00");
});

test("a page enters only what its review showed, and only once", async () => {
  const post = (form) => site.ask("ada", `${G2}/forms/increase`, { form: { key: "k", ...form } });
  const [, shown] = /name="shown" value="(\w+)"/.exec((await post({ amount: "7" })).text);
  expect((await post({ amount: "70", shown })).text).toContain("changed since you reviewed it");
  const answers = await Promise.all([1, 2, 3].map(() => post({ amount: "7", shown })));
  expect(answers.map(({ status }) => status)).toEqual([303, 303, 303]);
  expect((await post({ amount: "8" })).headers.get("location")).toMatch(/^\/files\/\d+$/);
  expect((await grant(G2)).contracted).toBe("517.00");
});

test("a grant is billed, refunded and closed out, and the books verify", async () => {
  await site.enter("chicago", G1, "bill", { amount: "50" });
  await site.enter("chicago", G1, "refund", { amount: "60", document: "CK-1", schedule: "P50002" });
  await site.enter("chicago", G1, "reduce", { amount: "100" });
  await site.enter("chicago", G1, "close-out", { all: "yes" });
  expect(await grant(G1)).toMatchObject({ state: "closed", contracted: "190.00" });
  const forms = await site.get("chicago", `/api${G1}/forms`);
  expect(forms.map(({ name }) => name)).toEqual(["payee", "reopen"]);
  expect((await site.agency.run("verify")).status).toBe(0);
});

test("what is dated after the open month says that it will wait, and posts when its month opens", async () => {
  await site.agency.db.query("update pas.books set open_month = '2025-02'");
  const answer = (await site.send("ada", G2, "increase", { amount: "3" })).json();
  expect(answer.notes[0]).toContain("still in 2025-02");
  expect(answer.file.tally).toMatchObject({ posted: 0, recycled: 1 });
  await site.agency.db.query("update pas.books set open_month = '2025-03'");
  await site.prepare();
  expect((await grant(G2)).contracted).toBe("520.00");
});
