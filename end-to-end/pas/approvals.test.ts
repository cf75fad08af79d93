import { appendFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { submitVerdict } from "../../packages/cli/src/commands/approvals.ts";
import { eventually, jsonLines } from "../agency.fixture.ts";
import { agencyWith, funding } from "../shorthand.fixture.ts";

const DAY = "2025-03-14";
const BANK = "routing=123456780 bank_account=11112222";

/** Funded books under the control. Ada enters; Ben and Cy approve. */
async function twoPersonAgency(others = {}) {
  const agency = await agencyWith();
  await agency.post(DAY, [...funding("5000"), `701 ${BANK}`, "176N 1000"]);
  await agency.succeed("controls two-person on");
  const tokens = { nobody: "" };
  for (const [name, flags] of Object.entries({
    ada: "",
    ben: "--approver",
    cy: "--approver",
    ...others,
  })) {
    await agency.succeed(`users add ${name} --role controller ${flags}`.trim());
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

test("a region's approver decides only its own, and what has waited a day is noted", async () => {
  const agency = await twoPersonAgency({
    eve: "--approver --office 05",
  });
  await agency.enterAs("ada", "702 city=Elsewhere");
  expect(await agency.approve("eve", "payee")).toContain("another office's");
  expect(await agency.succeed("status")).not.toContain("more than a day");
  await agency.db.query(
    "alter table pipeline.approval disable trigger append_only; update pipeline.approval set asked_at = now() - interval '25 hours'",
  );
  expect(await agency.succeed("status")).toContain("1 approval waited more than a day");
  expect(await agency.approve("cy", "payee")).toBe("approved");

  await agency.enterAs("ada", "702 batch=501 city=Gary");
  expect(await agency.approve("eve", "payee")).toBe("approved");
});

test("a schedule whose fund closes before it is certified is void", async () => {
  const old = "fund=086-2019/2024-0162-000";
  const agency = await agencyWith({
    appropriations: "symbol,title\n086-2019/2024-0162-000,Closes\n",
  });
  await agency.post("2024-09-16", funding("1000", old), [
    "701",
    `176N 600 ${old}`,
    `301 100 ${old} document=A`,
  ]);
  await agency.succeed("controls two-person on");
  await agency.succeed("users add ben --role controller --approver");
  await agency.succeed("run daily --date 2024-09-16 --omit reports");
  const [{ id }] = jsonLines(await agency.succeed("approvals list --json"));
  // This spares the test five years of month-ends.
  await agency.db.query(
    `insert into pipeline.table_change (submission_id, table_name, key, before, after)
     select (select max(id) from pipeline.submission), table_name, key, after, after::jsonb || '{"available_through": "2019"}'
     from pipeline.table_change where table_name = 'appropriations'`,
  );
  await agency.succeed("run month-end --final --omit reports --date 2024-09-30");
  agency.environment.FUNDLINE_TOKEN = (await agency.succeed("users token ben")).trim();
  expect((await agency.run("approvals", "approve", `${id}`)).stderr).toContain("is void");
  expect(agency.paid()).toEqual([]);
});

test("a schedule that is approved in October sends nothing from a fund that closed in September", async () => {
  const agency = await agencyWith({ appropriations: "symbol,title\n086-X-0162-000,Lives on\n" });
  const [closes, livesOn] = ["086-2018/2019-0162-000", "086-X-0162-000"];
  const award = (fund, project) =>
    `${fund},CDB,05,01,${project},90,0,Gary,1 Main St,Gary,IN,46402\n`;
  const funds = agency.write("funds.csv", `fund,unobligated\n${closes},0\n${livesOn},0\n`);
  const awards = agency.write(
    "awards.csv",
    "fund,program,region,area,project,obligated,disbursed,name,address,city,state,zip\n" +
      award(closes, "OLD") +
      award(livesOn, "NEW"),
  );
  await agency.succeed(
    `open --funds ${funds} --awards ${awards} --as-of 2024-08-31 --create --final`,
  );
  await agency.post("2024-09-30", [
    `301 10 project=OLD fund=${closes} document=A`,
    `301 20 project=NEW fund=${livesOn} document=B`,
  ]);
  await agency.succeed("users add cy --role controller --approver");
  await agency.succeed("controls two-person on");
  await agency.succeed("run daily --date 2024-09-30 --omit reports");

  const cy = { processingDate: "2024-10-01", submittedBy: "cy", byUser: true };
  async function approve() {
    const [{ id }] = jsonLines(await agency.succeed("approvals list --json"));
    return (await submitVerdict(agency.runtime, cy, { approval: id })).refusal;
  }
  expect(await approve()).toContain("is void");
  expect(await approve()).toBeUndefined();
  expect(agency.paid()).toEqual(["NEW 2000"]);
  await agency.succeed("run month-end --final --omit reports --date 2024-10-01");
  await agency.succeed("verify");
});

test("an approval looks for changed files itself, since no worker need be watching", async () => {
  const agency = await twoPersonAgency();
  agency.write(
    "inbox/cut.csv",
    `batch,tac,program,project,date,document,amount\nHZ1,301,CDB,P1,${DAY},A,12\n`,
  );
  await eventually(async () => expect(await agency.export("payments")).toHaveLength(1));
  await agency.daily();
  const taken = join(agency.home, "taken");
  appendFileSync(join(taken, readdirSync(taken)[0]), "HZ1,301R,CDB,P1,2025-03-14,A,12\n");
  expect(await agency.approve("cy", "schedule")).toContain("is void");
});
