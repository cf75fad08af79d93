import { expect, test } from "vitest";
import { jsonLines } from "../agency.fixture.ts";
import { agencyWith, funding } from "../shorthand.fixture.ts";

const DAY = "2025-03-14";
const BANK = "routing=123456780 bank_account=11112222";

/** Funded books under the control. Ada enters; Ben and Cy approve. */
async function twoPersonAgency() {
  const agency = await agencyWith();
  await agency.post(DAY, [...funding("5000"), `701 ${BANK}`, "176N 1000"]);
  await agency.succeed("controls two-person on");
  const tokens = { nobody: "" };
  for (const [name, flag] of [
    ["ada", ""],
    ["ben", " --approver"],
    ["cy", " --approver"],
  ]) {
    await agency.succeed(`users add ${name} --role controller${flag}`);
    tokens[name] = (await agency.succeed(`users token ${name}`)).trim();
  }
  async function as(name, work) {
    agency.environment.FUNDLINE_TOKEN = tokens[name];
    return work().finally(() => delete agency.environment.FUNDLINE_TOKEN);
  }
  const waiting = async () => jsonLines(await agency.succeed("approvals list --json"));
  const run = (name, line) => as(name, () => agency.run(...line.split(" ")));
  return {
    ...agency,
    waiting,
    runAs: run,
    enterAs: (name, ...lines) => as(name, () => agency.enter(DAY, ...lines)),
    daily: () => agency.succeed(`run daily --date ${DAY} --omit reports`),
    async approve(name, kind) {
      const { id } = (await waiting()).find((each) => each.kind === kind);
      const { status, stderr } = await run(name, `approvals approve ${id}`);
      return status === 0 ? "approved" : stderr;
    },
  };
}

test("a payment leaves only as it was certified, by enough others", async () => {
  const agency = await twoPersonAgency();
  await agency.enterAs("ben", "301 100 document=A", "301 50 document=B");
  await agency.daily();
  expect(await agency.approve("nobody", "schedule")).toContain("only a known user");
  expect(await agency.approve("ada", "schedule")).toContain("not an approver");
  expect(await agency.approve("ben", "schedule")).toContain("had a hand");
  await agency.enterAs("ada", "301R 10 document=A");
  expect(await agency.approve("cy", "schedule")).toContain("is void");
  expect(agency.paid()).toEqual([]);

  const [{ id }] = await agency.waiting();
  const { payment, batch, line } = (await agency.export("payments")).at(-1);
  await agency.runAs("cy", `approvals reject ${id} --payment ${payment} --reason doubtful`);
  expect(await agency.approve("cy", "schedule")).toBe("approved");
  expect(await agency.daily()).toContain("cy struck it: doubtful");
  expect(agency.paid()).toEqual(["P1 9000"]);
  expect((await agency.export("payments"))[0]).toMatchObject({
    entered_by: "ben; ada",
    approved_by: "cy",
    state: "sent",
  });
  const signed =
    /^Schedule \w+\n\nPrepared by +ben; ada\b.* Signature.*\n\nCertified by +cy +Signature/m;
  expect(await agency.succeed("report A96ARCA")).toMatch(signed);
  expect(Object.values(agency.outbox(/A96ASCA/))).toEqual([expect.stringMatching(signed)]);

  await agency.succeed(`recycle release ${batch} ${line} --reason sound --date ${DAY}`);
  await agency.enterAs("nobody", "301R 50 document=B", "301 7 document=C");
  await agency.daily();
  expect(await agency.approve("cy", "schedule")).toBe("approved");
  expect(await agency.approve("cy", "schedule")).toContain("different second approver");
  expect(agency.paid()).toHaveLength(1);
  expect(await agency.approve("ben", "schedule")).toBe("approved");
  expect(agency.paid().toSorted()).toEqual(["P1 700", "P1 9000"]);
  expect(await agency.succeed("status")).toMatch(/last processing date +2025-03-14/);
  expect(await agency.succeed("verify")).toContain(
    "every payment sent under the two-person control",
  );

  await agency.db.query(
    "alter table pipeline.decision disable trigger append_only; update pipeline.decision set decided_by = 'ben'",
  );
  expect((await agency.run("verify")).stdout).toMatch(
    /does not match its hash[^]*sent with no approval/,
  );
});

test("a payee's change, an override, a table and the control each wait for a second person", async () => {
  const agency = await twoPersonAgency();
  await agency.enterAs("ben", "702 routing=123456780 bank_account=99998888");
  await agency.enterAs("ada", "301 100 document=A");
  expect(await agency.daily()).toContain("decides on the change to its payee");
  expect(await agency.succeed("approvals list")).toMatch(/bank_account: \*+2222 -> \*+8888/);
  expect(await agency.approve("cy", "payee")).toBe("approved");
  await agency.daily();
  expect(await agency.approve("ben", "schedule")).toContain("had a hand");
  expect(await agency.approve("cy", "schedule")).toBe("approved");
  expect(Object.values(agency.outbox(/spr$/)).join()).toContain("99998888");

  const [override] = await agency.enterAs("ada", "126NX 9000 project=P2");
  expect(override.messages.map(({ code }) => code)).toContain("SECOND-PERSON");
  expect(await agency.approve("ben", "override")).toBe("approved");
  expect(await agency.export("recycle")).toEqual([]);

  await agency.runAs("ada", "tables set areas region=05 area=09 name=Gary");
  expect(await agency.succeed("tables list areas")).not.toContain("05,09");
  expect(await agency.approve("ben", "table")).toBe("approved");
  expect(await agency.succeed("tables list areas")).toContain("05,09");

  await agency.runAs("ben", "controls two-person off");
  expect(await agency.approve("ben", "control")).toContain("had a hand");
  expect(await agency.succeed("controls")).toMatch(/two-person +on/);
  expect(await agency.approve("cy", "control")).toBe("approved");
  expect(await agency.succeed("controls")).toMatch(/two-person +off/);
  await agency.succeed("verify");
});
