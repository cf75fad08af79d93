import {
  appendFileSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import {
  APPROVED,
  changed,
  DELETION,
  fileOf,
  OWNERS,
  PLAIN,
} from "../../packages/tracs/src/input/typed.fixture.ts";
import { eventually, openAgency, QUICK, USUAL_TABLES } from "../agency.fixture.ts";
import { invoke } from "../invoke.fixture.ts";
import { funding, withShorthand } from "../shorthand.fixture.ts";

const DAY = "2025-03-14";
const DAILY = `run daily --date ${DAY} --omit reports`;
const HEADINGS = "contract,project_number,subsidy_type,units,program,year,project\n";
const CONTRACTS = `${HEADINGS},07144002,2,100,,,
IL060000001,07135001,1,100,,,
IL060000002,07135001,1,100,,,
IL060000003,07135001,1,100,CDB,X,P3
IL060000004,07135001,1,100,CDB,X,P4
IL060000005,07135001,1,100,CDB,X,P5
IL060000006,07135001,1,100,,,
`;

const inMonth = (month, records = PLAIN) => changed(records, [3, 17, month]);
const correcting = (id, records) => changed(records, [3, 7, id]);
const deleting = (id) => changed(DELETION, [2, 18, id]);
const asAdministrator = (records) => changed(records, [1, 268, APPROVED[0].slice(267)]);
const tenDigits = (dollars) => (dollars < 0 ? "-" : "0") + `${Math.abs(dollars)}`.padStart(9, "0");
const billing = (month, dollars) =>
  changed(
    inMonth(month),
    [3, 118, tenDigits(dollars)],
    [3, 132, tenDigits(0)],
    [3, 206, tenDigits(dollars)],
  );

// The tests share one agency, each with a contract of its own.
let agency;

beforeAll(async () => {
  agency = withShorthand(
    await openAgency({ ...QUICK, environment: { FUNDLINE_SETTLE_SECONDS: "0.1" } }),
  );
  await agency.loadTables({ ...USUAL_TABLES, contracts: CONTRACTS });
  const projects = Object.entries({ P3: 100_000, P4: 100, P5: 5000, P7: 5000, PA: 500 }).flatMap(
    ([name, amount]) => [`701 project=${name}`, `176N ${amount} project=${name}`],
  );
  await agency.post(DAY, funding("900000"), projects);
});

afterAll(() => agency.close());

let files = 0;
const send = (...groups) => agency.process(DAY, agency.write(`${++files}.mat`, fileOf(...groups)));

const brief = (outcomes) =>
  outcomes.map(({ status, messages }) => [status, ...messages.map(({ code }) => code)].join(" "));

const idsOf = (outcomes) => outcomes.map(({ voucherId }) => voucherId);

function contract(n) {
  const number = `IL06000000${n}`;
  const own = (records) => changed(records, [1, 203, number]);
  return {
    own,
    send: (...groups) => send(...groups.map(own)),
    vouchers: async (...columns) =>
      (await agency.export("vouchers"))
        .filter((row) => row.contract === number)
        .map((row) =>
          columns
            .map((name) => row[name])
            .join(" ")
            .trim(),
        ),
    report: async (id) =>
      parse(await agency.succeed(`report ${id} --format csv --with contract=${number}`), {
        columns: true,
      }),
    paid: () => agency.paid().filter((payment) => payment.startsWith(`P${n} `)),
  };
}

test("check needs no database, and says where each fault is", async () => {
  const folder = mkdtempSync(join(tmpdir(), "fundline-owner-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "april.mat");
  writeFileSync(
    path,
    fileOf(changed(OWNERS, [3, 206, "0000041806"]), PLAIN, changed(PLAIN, [1, 6, "2.0.2.D"])),
  );
  const { status, stdout } = await invoke(["check", path], { FUNDLINE_HOME: join(folder, "home") });
  const said = stdout.replace(/\s+/g, " ");
  expect(status).toBe(1);
  expect(said).toContain(
    'MAT30 section 2, record 3 (line 3), field 28; Total Subsidy Authorized (columns 206-215) holds "0000041806"; expected 41805',
  );
  expect(said).toContain('holds "2.0.2.D"; expected 2.0.2.C');
  expect(said).toContain("1 passed the edits, 2 would be rejected");
  expect(readdirSync(folder)).toEqual(["april.mat"]);
});

test("originals, corrections and deletions, with bad groups among them", async () => {
  const [first, bad] = await send(OWNERS, changed(inMonth("05"), [3, 73, "0001"]));
  const { voucherId: id, response } = first;
  expect(first).toMatchObject({ system: "tracs", line: 1, status: "posted" });
  expect(id).toMatch(/^\d{10}$/);
  expect(response).toContain(join(agency.home, "outbox", "TRACM00042"));
  expect(readFileSync(response, "utf8")).toContain("NO ERRORS DETECTED IN THIS MAT SUBMISSION");
  expect(readFileSync(response.replace(/mat$/, "txt"), "utf8")).toContain(
    `${id} for 2025-04 was recorded: $41,805.00`,
  );
  expect(bad).toMatchObject({ line: 12, status: "rejected" });
  expect(readFileSync(bad.response, "utf8")).toContain("Type Field Error: A1");

  const rentSupplement = changed(PLAIN, [1, 184, "2"], [1, 195, "07144002".padEnd(19)]);
  const fewerUnits = changed(inMonth("05"), [3, 69, "00990089"]);
  const second = await send(
    PLAIN,
    correcting(id, APPROVED),
    rentSupplement,
    rentSupplement,
    fewerUnits,
  );
  expect(brief(second)).toEqual(["rejected V1", "posted", "posted", "rejected V1", "posted V8"]);
  const [, corrected, supplement, , may] = idsOf(second);
  expect(corrected).toBe(id);
  expect(
    (await agency.export("vouchers"))
      .slice(-3)
      .map((row) => Object.values(row).slice(0, 5).join(" ")),
  ).toEqual([
    `${id} IL060000001 2025-04 accepted 40805.00`,
    `${supplement} 07144002-2 2025-04 accepted 39425.00`,
    `${may} IL060000001 2025-05 accepted 39425.00`,
  ]);

  expect(brief(await send(deleting(id), correcting(id, PLAIN)))).toEqual([
    "rejected 2",
    "rejected 2",
  ]);

  const third = await send(asAdministrator(deleting(id)), correcting(id, PLAIN), PLAIN);
  expect(brief(third)).toEqual(["posted", "rejected V2", "posted"]);
  const [deleted, , april] = idsOf(third);
  expect(deleted).toBe(id);
  expect([supplement, may, april].map((later) => later - id)).toEqual([1, 2, 3]);
  const register = await contract(1).report("VOUCHERS");
  expect(
    register.map(({ voucher_id, action, status }) => `${voucher_id} ${action || status}`),
  ).toEqual([
    `${april} accepted`,
    `${may} accepted`,
    ...["original", "correction", "deletion"].map((action) => `${id} ${action}`),
  ]);
  await agency.succeed("verify");
});

test("a resent file changes nothing, but for a group whose contract has since been loaded", async () => {
  const resend = async () => brief(await send(contract(2).own(PLAIN), contract(9).own(PLAIN)));
  expect(await resend()).toEqual(["posted", "rejected V4"]);
  expect(await resend()).toEqual(["dropped V3", "dropped V3"]);
  await agency.loadTables({ contracts: `${HEADINGS}IL060000009,07135001,1,100,,,\n` });
  expect(await resend()).toEqual(["dropped V3", "posted"]);
  expect(await resend()).toEqual(["dropped V3", "dropped V3"]);
});

test("a resent file is taken once the table lets its sender send, and revives nothing from within another", async () => {
  const { own } = contract(0);
  const load = (senders) =>
    agency.loadTables({
      contracts: `${HEADINGS.trim()},senders\nIL060000000,07135001,1,100,,,,${senders}\n`,
    });
  await load("TRACM00043");
  expect(brief(await send(own(PLAIN)))).toEqual(["rejected K"]);
  await load("TRACM00042");
  const [id] = idsOf(await send(own(PLAIN)));
  expect(brief(await send(own(deleting(id))))).toEqual(["posted"]);
  expect(brief(await send(own(PLAIN)))).toEqual(["dropped V3"]);
  expect(brief(await send(own(PLAIN), own(inMonth("05"))))).toEqual(["rejected V3", "posted"]);
});

test("a Rent Supplement project has one row in the contracts table", async () => {
  const second = agency.loadTables({ contracts: `${HEADINGS}RS000000001,07144002,2,100,,,\n` });
  await expect(second).rejects.toThrow("only one Rent Supplement row, and also has 07144002-2");
});

test("a voucher is paid once, less its offsets and reserves, and can then not be changed", async () => {
  const owner = contract(3);
  const allOffset = changed(
    inMonth("07", APPROVED),
    [3, 440, "0003975475"],
    [3, 460, "0000000000"],
  );
  const [id] = idsOf(await owner.send(APPROVED, billing("05", 0), billing("06", -575), allOffset));

  const trial = `run daily --date ${DAY} --trial --reports VOUCHERS,VOUCHERS-PAS`;
  expect(await agency.succeed(trial)).toMatch(/2 vouchers .* \$79,610.00.*VOUCHERS-PAS.txt/s);
  await agency.succeed(`${DAILY},vouchers`);
  expect(await owner.vouchers("status")).toEqual(Array(4).fill("accepted"));

  await Promise.all([agency.succeed(DAILY), agency.succeed(DAILY)]);
  await agency.succeed("run daily --date 2025-03-17 --omit reports");
  expect(owner.paid()).toEqual(["P3 3965425"]);
  expect((await agency.export("projects"))[0]).toMatchObject({ disbursed: "79610.00" });
  expect(await owner.vouchers("status", "amount", "paid", "reason")).toEqual([
    "paid 40805.00 39654.25",
    "accepted 0.00 0.00 there is nothing to pay",
    "accepted -575.00 0.00 its owner owes $575.00, which its contract does not set off",
    "paid 40805.00 0.00",
  ]);
  expect(brief(await owner.send(correcting(id, PLAIN), deleting(id)))).toEqual([
    "rejected V5",
    "rejected V5",
  ]);

  const [paid] = await owner.report("VOUCHERS-PAS");
  expect(paid).toMatchObject({ sent: "39805.00", posted: "39805.00", difference: "0.00" });
  await agency.post(DAY, `301R 805 project=P3 document=${id} schedule=PH1001`);
  expect((await owner.report("VOUCHERS-PAS"))[0]).toMatchObject({
    posted: "39000.00",
    difference: "805.00",
    paid: "39654.25",
    reason: "$805.00 of it was reversed or returned in PAS",
  });
  await agency.succeed("verify");
});

test("PAS holds what the project cannot cover, and pays it once it can", async () => {
  const owner = contract(4);
  const [april, may] = idsOf(await owner.send(billing("04", 500), billing("05", 700)));
  await agency.succeed(DAILY);
  expect((await owner.vouchers("status", "reason"))[0]).toMatch(
    /^held PAS \d+ .*\$100.00 available/,
  );
  expect((await owner.report("VOUCHERS-PAS"))[0]).toMatchObject({
    held: "500.00",
    difference: "0.00",
  });
  expect(brief(await owner.send(deleting(april)))).toEqual(["rejected V5"]);

  const paidBy = (project) =>
    agency.loadTables({ contracts: `${HEADINGS}IL060000004,07135001,1,100,CDB,X,${project}\n` });
  await paidBy("P9");
  expect((await owner.vouchers("reason"))[0]).toContain(
    "sent to project CDB P4, and its contract now names CDB P9",
  );
  await paidBy("P4");

  const [, { batch, line }] = await agency.export("recycle");
  expect(batch).toMatch(/^L/);
  await agency.succeed(`recycle delete ${batch} ${line} --date ${DAY}`);
  await agency.post(DAY, "176F 5000 project=P4");
  await agency.succeed(DAILY);
  expect(await owner.vouchers("status", "reason")).toEqual([
    "paid",
    "held it was deleted from PAS's recycle file",
  ]);

  expect(brief(await owner.send(correcting(may, billing("05", 650))))).toEqual(["posted"]);
  await agency.succeed(DAILY);
  expect(owner.paid()).toEqual(["P4 50000", "P4 65000"]);
  await agency.succeed("verify");
});

test("a disbursement that is reversed before it is paid frees its voucher for a correction", async () => {
  const owner = contract(5);
  const [id] = idsOf(await owner.send(billing("04", 500)));
  await agency.succeed(`${DAILY},payments`);
  expect(await owner.vouchers("status")).toEqual(["sent"]);
  await agency.post(DAY, `301R 500 project=P5 document=${id}`);
  expect(await owner.vouchers("status", "reason")).toEqual([
    "held it was reversed in PAS before it was paid",
  ]);

  await owner.send(correcting(id, billing("04", 450)));
  await agency.succeed(DAILY);
  expect(owner.paid()).toEqual(["P5 45000"]);
  expect(await owner.report("VOUCHERS-PAS")).toMatchObject([
    { posted: "450.00", difference: "0.00" },
  ]);
  await agency.succeed("verify");
});

test("a renumbered contract's month is paid once, and only its named senders bill it", async () => {
  const [before, after] = [contract(7), contract(8)];
  const load = (row) =>
    agency.loadTables({ contracts: `${HEADINGS.trim()},senders,separate_from\n${row}\n` });
  const ofProject = (month, dollars) => changed(billing(month, dollars), [1, 195, "07135007"]);
  await load("IL060000007,07135007,1,100,CDB,X,P7,,");
  const [id] = idsOf(await before.send(ofProject("04", 500)));
  await agency.succeed(DAILY);

  await load("IL060000008,07135007,1,100,CDB,X,P7,tracm00042; TRACM00043,");
  const strangers = changed(ofProject("06", 900), [1, 220, "TRACM00099"]);
  const farAhead = changed(ofProject("04", 800), [3, 21, "2026"]);
  const sent = await after.send(ofProject("04", 510), ofProject("05", 700), strangers, farAhead);
  expect(brief(sent)).toEqual(["posted V9", "posted", "rejected K", "rejected F"]);
  expect(await agency.succeed(DAILY)).toContain("1 voucher held back");
  expect(before.paid()).toEqual(["P7 50000", "P7 70000"]);
  expect((await after.vouchers("status", "reason"))[0]).toContain(
    `held it may be the same bill as voucher ${id}`,
  );

  await load("IL060000008,07135007,1,100,CDB,X,P7,,IL060000007");
  await agency.succeed(DAILY);
  expect(await after.vouchers("status")).toEqual(["paid", "paid"]);

  await load("IL060000008,07135007,1,100,CDB,X,P7,,");
  expect(brief(await before.send(ofProject("05", 710)))).toEqual(["posted V9"]);
  await agency.succeed("verify");
});

test("a negative voucher is set against the next, and their sender is told what became of each", async () => {
  const owner = contract("A");
  await agency.loadTables({
    contracts: `${HEADINGS.trim()},set_off_from\nIL06000000A,07135010,1,100,CDB,X,PA,2025-04\n`,
  });
  const bill = (month, dollars) =>
    changed(billing(month, dollars), [1, 195, "07135010"], [1, 220, "TRACM00077"]);
  const folder = join(agency.home, "outbox", "TRACM00077");
  const told = (id) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith(`-${id}.txt`))
      .toSorted((a, b) => a.localeCompare(b, "en", { numeric: true }))
      .map((name) => readFileSync(join(folder, name), "utf8").replace(/\s+/g, " "));

  const [april, may] = idsOf(await owner.send(bill("04", -575), bill("05", 500)));
  expect(await agency.succeed(DAILY)).toContain("$500.00 that owners owed");
  expect(await agency.succeed("report VOUCHERS --with contract=IL06000000A")).toMatch(
    /still owe.*Total +-575\.00 +75\.00/s,
  );
  expect(brief(await owner.send(correcting(april, bill("04", -100))))).toEqual(["rejected V5"]);

  const [june] = idsOf(await owner.send(bill("06", 1000)));
  await agency.succeed(DAILY);
  await agency.post(DAY, "176F 500 project=PA");
  await agency.succeed(DAILY);
  expect(owner.paid()).toEqual(["PA 92500"]);
  expect(await owner.vouchers("status", "paid", "owed", "set_off")).toEqual([
    "accepted 0.00 0.00 0.00",
    "paid 0.00 0.00 500.00",
    "paid 925.00 0.00 75.00",
  ]);
  expect((await owner.report("VOUCHERS")).map(({ set_off }) => set_off)).toContain("75.00");
  expect((await owner.report("VOUCHERS-PAS")).at(-1)).toMatchObject({
    sent: "925.00",
    difference: "0.00",
  });

  await agency.post(DAY, `320 925 project=PA document=${june} schedule=PH3001`);
  await agency.succeed(DAILY);
  expect(told(may)).toEqual([expect.stringMatching(/was paid: \$0.00, of \$500.00 .* taken off/)]);
  expect(told(june)).toEqual([
    expect.stringContaining("for 2025-06 is held. PAS 067"),
    expect.stringMatching(/was paid on schedule PH\w+: \$925.00, of \$1,000.00 payable/),
    expect.stringContaining("was returned. Its payment came back"),
  ]);
  await agency.succeed("verify");
});

test("a file that pauses in the inbox waits for its trailer", async () => {
  const { own, vouchers } = contract(6);
  const paused = agency.write("inbox/a.mat", fileOf(own(OWNERS).slice(0, 5)));
  agency.write("inbox/b.mat", fileOf(own(inMonth("05"))));
  await eventually(async () => expect(await vouchers("month")).toEqual(["2025-05"]));
  expect(existsSync(paused)).toBe(true);
  appendFileSync(paused, fileOf(OWNERS.slice(5)));
  await eventually(async () => expect(await vouchers("month")).toEqual(["2025-05", "2025-04"]));
});
