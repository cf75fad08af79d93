import { writeBatch } from "@fundline/pas";
import { afterAll, beforeAll, expect, test } from "vitest";
import { fillBooks, holdPayments, openConsole, systemPayment } from "./console.fixture.ts";

let site;

beforeAll(async () => {
  site = await openConsole();
  await site.addUsers();
  await fillBooks(site);
  await holdPayments(site);
});
afterAll(() => site?.close());

const held = async (user = "chicago") => (await site.get(user, "/api/recycle/held")).items;
const waitingIn = async (batch) => (await site.get("chicago", `/api/recycle?batch=${batch}`)).items;
const release = (user, ...releases) =>
  site.ask(user, "/api/recycle/releases", { json: { releases } });

/** The page that a form leads to. */
async function submit(user, path, form) {
  const { headers } = await site.ask(user, path, { form });
  return (await site.ask(user, headers.get("location"))).text;
}

test("held payments are listed with why they wait, and counted, for their own office", async () => {
  expect(await held()).toMatchObject([
    { batch: "511", line: 2, amount: "100.00", forPerson: true },
    { batch: "511", line: 3, amount: "200.00", forPerson: true },
  ]);
  expect((await site.ask("viewer", "/recycle/held")).text).toContain("it was paid by hand");
  expect(await held("dallas")).toEqual([]);
  const count = async (user) => (await site.get(user, "/api/today")).heldPayments;
  expect([await count("viewer"), await count("chicago"), await count("dallas")]).toEqual([2, 2, 0]);
});

test("Release is offered only where it applies, to those who may change the line", async () => {
  const offered = async (user, path) => (await site.ask(user, path)).text.includes('name="reason"');
  expect(await offered("chicago", "/recycle?batch=512")).toBe(true);
  expect(await offered("chicago", "/recycle?batch=501")).toBe(false);
  expect(await offered("viewer", "/recycle?batch=512")).toBe(false);
  expect(await offered("chicago", "/recycle/held")).toBe(true);
  expect(await offered("operator", "/recycle/held")).toBe(false);
});

test("nothing is released without a reason, by another office, or for want of funds", async () => {
  const line = { batch: "512", line: 2 };
  const [{ payment }] = await held();
  for (const reason of [undefined, "  "]) {
    expect((await release("chicago", { ...line, reason })).status).toBe(400);
    const form = { payment, ...(reason && { reason }) };
    expect((await site.ask("chicago", "/recycle/held", { form })).status).toBe(400);
  }
  const reason = "It is sound";
  expect((await release("dallas", { ...line, reason })).json().refusals).toMatchObject([
    { code: "140" },
  ]);
  expect(await submit("dallas", "/recycle/held", { payment, reason })).toContain("no longer waits");
  expect((await release("chicago", { batch: "501", line: 4, reason })).json()).toMatchObject({
    made: 0,
    refusals: [{ code: "138" }],
  });
  expect([(await held()).length, (await waitingIn("512")).length]).toEqual([2, 2]);
});

test("a held payment is released once, on the page or through the API, and is then paid", async () => {
  const [first, second] = await held();
  const form = { payment: first.payment, reason: "The check by hand was void" };
  expect(await submit("chicago", "/recycle/held", form)).toContain("it is to be paid, though");
  expect(await submit("chicago", "/recycle/held", form)).toContain("no longer waits");
  expect(await held()).toEqual([second]);

  const answer = await release("accountant", { batch: "511", line: 3, reason: "So was this" });
  expect(answer.json()).toMatchObject({ made: 1, refusals: [], notices: [{ code: "RELEASED" }] });
  await site.ask("operator", "/api/runs", { json: { routine: "daily", final: true } });
  await site.idle();
  expect(await held()).toEqual([]);
  const { stdout } = await site.agency.run("export", "payments");
  expect(stdout.match(/^.*,511,.*$/gm)).toEqual([
    expect.stringContaining(",sent,"),
    expect.stringContaining(",sent,"),
  ]);
});

test("a duplicate is released from the workbench, and the register has who and why", async () => {
  await site.upload("chicago", "again.txt", writeBatch("513", [systemPayment("H1", 100_00n)]));
  expect(await waitingIn("513")).toMatchObject([{ line: 2, forPerson: true }]);
  const form = { batch: "513", line: "2", reason: "A second instalment" };
  expect(await submit("chicago", "/recycle/release", form)).toContain("1 transaction posted.");
  expect(await waitingIn("513")).toEqual([]);
  expect(await submit("chicago", "/recycle/release", form)).toContain("no longer waits");
  await site.idle();
  const [{ id }] = (await site.get("chicago", "/api/outputs?q=A96ACCA")).items;
  const { text } = await site.ask("chicago", `/api/outputs/${id}`);
  expect(text).toContain("A second instalment");
  expect(text).toContain("chicago");
});
