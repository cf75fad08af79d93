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
import { STAGES } from "@fundline/platform";
import { parse } from "csv-parse/sync";
import { expect, onTestFinished, test } from "vitest";
import {
  APPROVED,
  changed,
  DELETION,
  fileOf,
  OWNERS,
  PLAIN,
} from "../../tracs/src/input/typed.fixture.ts";
import { startServices } from "./commands/serve.ts";
import { eventually } from "./fundline.fixture.ts";
import { invoke } from "./invoke.fixture.ts";
import { agencyWith, funding, runtimeOf } from "./routines.fixture.ts";

const DAY = "2025-03-14";
const DAILY = `run daily --date ${DAY} --reports VOUCHERS,VOUCHERS-PAS`;
const HEADINGS = "contract,project_number,subsidy_type,units,program,year,project\n";
const CONTRACTS = `${HEADINGS}IL060000001,07135001,1,100,CDB,X,P1\n,07144002,2,100,,,\n`;

const inMonth = (month, records = PLAIN) => changed(records, [3, 17, month]);
const correcting = (id, records) => changed(records, [3, 7, `${id}`.padStart(10, "0")]);
const tenDigits = (dollars) => (dollars < 0 ? "-" : "0") + `${Math.abs(dollars)}`.padStart(9, "0");
const billing = (month, dollars) =>
  changed(
    inMonth(month),
    [3, 118, tenDigits(dollars)],
    [3, 132, tenDigits(0)],
    [3, 206, tenDigits(dollars)],
  );

async function voucherAgency(options) {
  const agency = await agencyWith({ contracts: CONTRACTS }, options);
  let files = 0;
  const send = (...groups) =>
    agency.process(DAY, agency.write(`${++files}.mat`, fileOf(...groups)));
  return {
    ...agency,
    send,
    /** Each group's status, voucher ID and codes. */
    results: async (...groups) =>
      (await send(...groups)).map(({ status, voucherId, messages }) =>
        [status, voucherId ?? [], messages.map(({ code }) => code)].flat().join(" "),
      ),
    vouchers: async (...columns) =>
      (await agency.export("vouchers")).map((row) =>
        columns
          .map((name) => row[name])
          .join(" ")
          .trim(),
      ),
    report: async (id) =>
      parse(await agency.succeed(`report ${id} --format csv`), { columns: true }),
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
  const agency = await voucherAgency();
  const [first, bad] = await agency.send(OWNERS, changed(inMonth("05"), [3, 73, "0001"]));
  expect(first).toMatchObject({
    system: "tracs",
    line: 1,
    status: "posted",
    voucherId: "0000000001",
  });
  expect(first.response).toContain(join(agency.home, "outbox", "TRACM00042"));
  expect(readFileSync(first.response, "utf8")).toContain(
    "NO ERRORS DETECTED IN THIS MAT SUBMISSION",
  );
  expect(readFileSync(first.response.replace(/mat$/, "txt"), "utf8")).toMatch(
    /0000000001 .*\$41,805.00/,
  );
  expect(bad).toMatchObject({ line: 12, status: "rejected" });
  expect(readFileSync(bad.response, "utf8")).toContain("Type Field Error: A1");

  const rentSupplement = changed(PLAIN, [1, 184, "2"], [1, 195, "07144002".padEnd(19)]);
  const fewerUnits = changed(inMonth("05"), [3, 69, "00990089"]);
  expect(
    await agency.results(
      PLAIN,
      correcting(1, APPROVED),
      rentSupplement,
      rentSupplement,
      fewerUnits,
    ),
  ).toEqual([
    "rejected V1",
    "posted 0000000001",
    "posted 0000000002",
    "rejected V1",
    "posted 0000000003 V8",
  ]);
  expect(await agency.vouchers("contract", "month", "status", "amount")).toEqual([
    "IL060000001 2025-04 accepted 40805.00",
    "07144002-2 2025-04 accepted 39425.00",
    "IL060000001 2025-05 accepted 39425.00",
  ]);

  expect(await agency.results(DELETION, correcting(1, PLAIN), PLAIN)).toEqual([
    "posted 0000000001",
    "rejected V2",
    "posted 0000000004",
  ]);
  const register = await agency.report("VOUCHERS");
  expect(
    register.map(({ voucher_id, action, status }) => `${+voucher_id} ${action || status}`),
  ).toEqual(["2 accepted", "4 accepted", "3 accepted", "1 original", "1 correction", "1 deletion"]);
  await agency.succeed("verify");
});

test("a resent file changes nothing, but for a group whose contract has since been loaded", async () => {
  const agency = await voucherAgency();
  const file = [PLAIN, changed(PLAIN, [1, 203, "IL060000002"])];
  expect(await agency.results(...file)).toEqual(["posted 0000000001", "rejected V4"]);
  expect(await agency.results(...file)).toEqual(["dropped V3", "dropped V3"]);
  await agency.loadTables({ contracts: `${HEADINGS}IL060000002,07135001,1,100,,,\n` });
  expect(await agency.results(...file)).toEqual(["dropped V3", "posted 0000000002"]);
  expect(await agency.results(...file)).toEqual(["dropped V3", "dropped V3"]);
});

test("a voucher is paid once, less its offsets and reserves, and can then not be changed", async () => {
  const agency = await voucherAgency();
  await agency.post(DAY, funding("900000"), "701", "176N 100000");
  const allOffset = changed(
    inMonth("07", APPROVED),
    [3, 440, "0003975475"],
    [3, 460, "0000000000"],
  );
  await agency.send(APPROVED, billing("05", 0), billing("06", -575), allOffset);

  expect(await agency.succeed(`${DAILY} --trial`)).toMatch(/2 vouchers .* \$79,610.00/);
  await agency.succeed(`${DAILY} --omit vouchers`);
  expect(await agency.vouchers("status")).toEqual(Array(4).fill("accepted"));

  await Promise.all([agency.succeed(DAILY), agency.succeed(DAILY)]);
  await agency.succeed("run daily --date 2025-03-17 --omit reports");
  expect(agency.paid()).toEqual(["P1 3965425"]);
  expect(await agency.export("projects")).toMatchObject([{ disbursed: "79610.00" }]);
  expect(await agency.vouchers("status", "amount", "paid", "reason")).toEqual([
    "paid 40805.00 39654.25",
    "accepted 0.00 0.00 there is nothing to pay",
    "accepted -575.00 0.00 there is nothing to pay",
    "paid 40805.00 0.00",
  ]);
  expect(await agency.results(correcting(1, PLAIN), DELETION)).toEqual([
    "rejected V5",
    "rejected V5",
  ]);

  const figures = async () => (await agency.report("VOUCHERS-PAS"))[0];
  expect(await figures()).toMatchObject({
    sent: "39805.00",
    posted: "39805.00",
    difference: "0.00",
  });
  await agency.post(DAY, "301R 805 document=0000000001 schedule=PH1001");
  expect(await figures()).toMatchObject({
    posted: "39000.00",
    difference: "805.00",
    paid: "39654.25",
    reason: "$805.00 of it was reversed or returned in PAS",
  });
  await agency.succeed("verify");
});

test("PAS holds what the project cannot cover, and pays it once it can", async () => {
  const agency = await voucherAgency();
  await agency.post(DAY, funding("900000"), "701", "176N 100");
  await agency.send(billing("04", 500), billing("05", 700));
  await agency.succeed(DAILY);
  expect((await agency.vouchers("status", "reason"))[0]).toMatch(
    /^held PAS \d+ .*\$100.00 available/,
  );
  expect((await agency.report("VOUCHERS-PAS"))[0]).toMatchObject({
    held: "500.00",
    difference: "0.00",
  });
  expect(await agency.results(DELETION)).toEqual(["rejected V5"]);

  const [, { batch, line }] = await agency.export("recycle");
  expect(batch).toMatch(/^L/);
  await agency.succeed(`recycle delete ${batch} ${line} --date ${DAY}`);
  await agency.post(DAY, "176F 5000");
  await agency.succeed(DAILY);
  expect(await agency.vouchers("status", "reason")).toEqual([
    "paid",
    "held it was deleted from PAS's recycle file",
  ]);

  expect(await agency.results(correcting(2, billing("05", 650)))).toEqual(["posted 0000000002"]);
  await agency.succeed(DAILY);
  expect(agency.paid()).toEqual(["P1 50000", "P1 65000"]);
  await agency.succeed("verify");
});

test("a disbursement that is reversed before it is paid frees its voucher for a correction", async () => {
  const agency = await voucherAgency();
  await agency.post(DAY, funding("900000"), "701", "176N 5000");
  await agency.send(billing("04", 500));
  await agency.succeed(`${DAILY} --omit payments`);
  expect(await agency.vouchers("status")).toEqual(["sent"]);
  await agency.post(DAY, "301R 500 document=0000000001");
  expect(await agency.vouchers("status", "reason")).toEqual([
    "held it was reversed in PAS before it was paid",
  ]);

  await agency.send(correcting(1, billing("04", 450)));
  await agency.succeed(DAILY);
  expect(agency.paid()).toEqual(["P1 45000"]);
  expect(await agency.report("VOUCHERS-PAS")).toMatchObject([
    { posted: "450.00", difference: "0.00" },
  ]);
  await agency.succeed("verify");
});

test("a file that pauses in the inbox waits for its trailer", async () => {
  const agency = await voucherAgency({ environment: { FUNDLINE_SETTLE_SECONDS: "0.1" } });
  const services = await startServices(await runtimeOf(agency), STAGES);
  onTestFinished(services.stop);
  const paused = agency.write("inbox/a.mat", fileOf(OWNERS.slice(0, 5)));
  agency.write("inbox/b.mat", fileOf(inMonth("05")));
  await eventually(async () => expect(await agency.vouchers("month")).toEqual(["2025-05"]));
  expect(existsSync(paused)).toBe(true);
  appendFileSync(paused, fileOf(OWNERS.slice(5)));
  await eventually(async () =>
    expect(await agency.vouchers("month")).toEqual(["2025-05", "2025-04"]),
  );
});
