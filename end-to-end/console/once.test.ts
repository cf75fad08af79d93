import { expect, onTestFinished, test } from "vitest";
import { DAY, openConsole } from "./console.fixture.ts";

test("a form is acted on once, however often it is sent", async () => {
  const site = await openConsole();
  onTestFinished(site.close);
  await site.agency.loadTables();
  await site.addUsers({ ada: { role: "accountant", office: "H" } });
  const blank = async () => {
    const { text } = await site.ask("ada", "/files/entry?tac=010");
    const [, once] = /name="once" value="([^"]+)"/.exec(text);
    return { once, tac: "010", program: "CDB", amount: "5.00", date: DAY };
  };
  const send = (form) => site.ask("ada", "/files/entry", { form });
  const files = async () => (await site.get("ada", "/api/files")).total;

  const form = await blank();
  const answers = [...(await Promise.all([send(form), send(form), send(form)])), await send(form)];
  const [location, ...others] = new Set(answers.map(({ headers }) => headers.get("location")));
  expect([location, others]).toEqual([expect.stringMatching(/^\/files\/\d+$/), []]);
  expect(await files()).toBe(1);
  expect((await site.ask("ada", location)).text).toContain("nothing was entered again");

  await send(await blank());
  expect(await files()).toBe(2);

  const refused = { ...(await blank()), tac: "999" };
  expect([(await send(refused)).status, (await send(refused)).status]).toEqual([400, 400]);
});
