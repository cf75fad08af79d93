import { expect, onTestFinished, test } from "vitest";
import { jsonLines } from "../agency.fixture.ts";
import { openConsole, payee } from "./console.fixture.ts";

test("an opening, and a change sent through a user's folder, are approved in the console", async () => {
  const site = await openConsole();
  onTestFinished(site.close);
  const { run, write } = site.agency;
  await run("init", "--agency", "Valley Grants", "--station", "12345678");
  await site.agency.loadTables();
  const approver = { role: "controller", office: "H", approver: true };
  await site.addUsers({ controller: approver, ben: approver });
  const approve = (user, id) => site.ask(user, `/api/approvals/${id}/approve`, { json: {} });

  const opening = await run(
    ..."open --as-of 2024-09-30 --final --create --json".split(" "),
    "--funds",
    write("funds.csv", "fund,unobligated\n086-X-0162-000,500.00\n"),
    "--awards",
    write("awards.csv", "fund,program,region,area,project,obligated,disbursed\n"),
  );
  const [{ opened, awaits }] = jsonLines(opening.stdout);
  expect(opened).toBe(false);
  expect((await approve("ben", awaits)).status).toBe(200);
  expect(await site.agency.export("journal")).toEqual([]);
  expect((await approve("controller", awaits)).status).toBe(200);
  expect(await site.agency.export("journal")).not.toEqual([]);

  await site.upload("ben", "payee.csv", payee("H01", "05", "P1", "Gary"));
  await site.idle();
  await site.drop(
    "user-ben",
    "change.csv",
    "batch,tac,program,project,name\nH02,702,CDB,P1,<b>Other\n",
  );
  const [change] = await site.get("controller", "/api/approvals");
  expect(change).toMatchObject({ kind: "payee", entered_by: ["ben"], needs: 1, barred: null });
  expect((await site.ask("controller", "/approvals")).text).toMatch(
    /(&lt;|&#60;)b(&gt;|&#62;)Other/i,
  );
  expect((await approve("ben", change.id)).status).toBe(409);
  await site.ask("controller", `/approvals/${change.id}/reject`, {
    form: { reason: "not asked for" },
  });
  expect(await site.get("ben", "/api/approvals")).toEqual([]);
  expect((await site.drop("user-none", "x.csv", payee("H03", "05", "P2", "X"))).state).toBe(
    "rejected",
  );
});
