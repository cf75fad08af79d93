import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeBatch } from "@fundline/pas";
import { afterAll, beforeAll, expect, test } from "vitest";
import { fundingCards, jsonLines, openAgency, projectCard, QUICK } from "../agency.fixture.ts";

const DAY = "2025-03-14";

let agency;
let files = 0;

const file = (text) => agency.write(`file-${++files}.txt`, text);
const send = (text) => agency.process(DAY, file(text));
const recycle = (...words) => agency.run("recycle", ...words, "--date", DAY);
const tables = (line) => agency.run("tables", ...line.split(" "));
const card = (tac, project, amount, fields) => ({
  ...projectCard(tac, project, amount, DAY),
  ...fields,
});
const statuses = (outcomes) => outcomes.map(({ status }) => status);
const project = async (number) =>
  (await agency.export("projects")).find((row) => row.project === number);
const waiting = async (batch) =>
  jsonLines((await agency.run("recycle", "list", batch, "--json")).stdout);

const correction = (target_batch, line, field, value) => ({
  tac: field ? "801" : "802",
  target_batch,
  target_line: line,
  field,
  value,
});

const payee = (number) => [
  {
    tac: "701",
    program: "CDB",
    project: number,
    address_code: "P",
    line_code: "A",
    region: "05",
    area: "01",
    name: "City of Gary",
    state: "IN",
    zip: "46402",
  },
  {
    tac: "701",
    program: "CDB",
    project: number,
    address_code: "P",
    line_code: "B",
    address: "401 Broadway",
    city: "Gary",
  },
];

/** Headquarters' latest copy of a register. */
function register(id) {
  const folder = join(agency.home, "outbox", "headquarters", DAY);
  const names = readdirSync(folder).filter((name) => name.endsWith(`-${id}.txt`));
  const latest = names.toSorted((a, b) => a.localeCompare(b, "en", { numeric: true })).at(-1);
  return readFileSync(join(folder, latest), "utf8");
}

beforeAll(async () => {
  agency = await openAgency({ ...QUICK, from: "usual_tables" });
  await send(writeBatch("HF1", fundingCards(10_000_00n, DAY)));
});
afterAll(() => agency.close());

test("`recycle` lists, changes and deletes, and the register shows before and after", async () => {
  await send(writeBatch("HA1", [card("176N", "A1", 95_000_00n), card("176F", "A2", 1_00n)]));
  expect(await waiting("ha1")).toMatchObject([{ line: 2, amount: "95000.00" }, { line: 3 }]);
  expect((await recycle("change", "HA1", "2", "tac=126")).status).toBe(1);
  expect(register("A96ACCA")).toContain("the first eight columns cannot change");

  const { status, stdout } = await recycle("change", "HA1", "2", "amount=950");
  expect([status, stdout]).toEqual([0, expect.stringMatching(/Still waiting in batch HA1.*A2/s)]);
  expect(register("A96ACCA")).toMatch(
    /Before: HA1176N .*0000009500000.*\n +After: HA1176N .*0000000095000/,
  );
  expect(await project("A1")).toMatchObject({ contracted: "950.00" });

  expect((await recycle("delete", "HA1", "3")).status).toBe(0);
  expect(register("A96ACCA")).toMatch(/HA1 +3 D /);
  expect(await waiting("HA1")).toEqual([]);
  expect((await recycle("delete", "HA1", "3")).status).toBe(1);
});

test("mending a header frees its batch", async () => {
  await send(writeBatch("HB1", [card("101", "B1", 5_00n)]).replace("000002", "000007"));
  expect((await recycle("change", "HB1", "header", "count=2")).stdout).toContain(
    "Nothing in batch HB1 is waiting",
  );
  expect(await project("B1")).toMatchObject({ prevalidated: "5.00" });

  const inOneCycle = await send(
    writeBatch("HB2", [card("101", "B1", 1_00n)]).replace("000002", "000007") +
      writeBatch("HB3", [correction("HB2", 1, "count", "2")]),
  );
  expect(statuses(inOneCycle)).toEqual(["recycled", "posted", "posted"]);
});

test("correction cards reach an earlier file and their own, and each line posts once", async () => {
  await send(writeBatch("HC1", [card("176N", "C1", 90_000_00n), card("176F", "C2", 1n)]));
  const outcomes = await send(
    writeBatch("HC2", [card("176N", "C3", 80_000_00n)]) +
      writeBatch("HC3", [
        correction("HC1", 2, "amount", "9000"),
        correction("HC1", 3),
        correction("HC2", 2, "amount", "80.00"),
      ]),
  );
  expect(statuses(outcomes)).toEqual(["recycled", ...Array(5).fill("posted")]);
  await agency.run("run", "daily", "--date", DAY);
  expect([await project("C1"), await project("C3")]).toMatchObject([
    { contracted: "90.00" },
    { contracted: "80.00" },
  ]);
  expect(await agency.export("recycle")).toEqual([]);
});

test("a group waits whole, and posts whole on a later try", async () => {
  const control = {
    tac: "310",
    program: "CDB",
    project: "G1",
    count: 2n,
    amount: 120_00n,
    date: DAY,
  };
  const lines = [
    card("311", "G1", 70_00n, { document: "V1" }),
    card("311", "G1", 50_00n, { document: "V2" }),
  ];
  await send(writeBatch("HG1", [...payee("G1"), card("176N", "G1", 100_00n), control, ...lines]));
  expect((await waiting("HG1")).map(({ codes }) => codes)).toEqual(["281", "281", "067"]);
  expect(await project("G1")).toMatchObject({ disbursed: "0.00" });
  expect(statuses(await send(writeBatch("HG2", [card("176F", "G1", 20_00n)])))).toEqual(
    Array(4).fill("posted"),
  );
  expect(await project("G1")).toMatchObject({ disbursed: "120.00" });
});

test("a stored reversal excuses no payment made after it", async () => {
  const voucher = (tac, date = DAY) => card(tac, "R1", 10_00n, { document: "V1", date });
  const opening = [
    ...payee("R1"),
    card("176N", "R1", 100_00n),
    card("301", "R1", 50_00n, { document: "V0" }),
  ];
  await send(writeBatch("HR1", [...opening, voucher("301R"), voucher("301")]));
  expect(await send(writeBatch("HR2", [voucher("301", "2025-03-13")]))).toMatchObject([
    { messages: [{ code: "290" }] },
  ]);
  await recycle("delete", "HR2", "all");
});

test("names and addresses have their own registers, which mask bank accounts", async () => {
  const bank = (routing) => ({
    tac: "701",
    program: "CDB",
    project: "N1",
    address_code: "P",
    line_code: "C",
    routing,
    bank_account: "9876543210",
  });
  await send(writeBatch("HN1", [...payee("N1"), bank("123456789"), bank("021000021")]));
  expect(register("A96AQCA-NA")).toContain("F 128");
  for (const id of ["VALID-NA", "A96AQCA-NA"]) {
    expect(register(id)).toContain("******3210");
    expect(register(id)).not.toContain("987654");
  }
  expect(await waiting("HN1")).toEqual([]);
});

test("odd input is refused, and does not stop the writer", async () => {
  const outcomes = await send(
    `batch,tac,program,amount,date,bank_account,target_batch,target_line
     H${randomBytes(4000).toString("hex")},010,CDB,1,${DAY},,,
     HO1,010,CDB,1,${DAY},12\u{1F600}345,,
     HO2,802,,,,,HO1,99999999999\n`.replaceAll(" ", ""),
  );
  expect(outcomes.map(({ messages }) => messages[0].code)).toEqual(["113", "PRESENT", "112"]);
  for (const { batch } of outcomes.slice(0, 2))
    expect((await recycle("delete", batch, "all")).status).toBe(0);
});

test.for([
  ["set programs program=CDB consumption=contract", "must stay reservation"],
  ["set programs program=CDB consumption=payment", "(024)"],
  ["set programs program=CDB appropriation=0999", "(222)"],
  ["delete programs program=CDB", "cannot be deleted"],
  ["delete areas region=05 area=01", "cannot be deleted"],
  ["delete appropriations appropriation=0162 year=X", "cannot be deleted"],
  ["delete accounts account=101000", "cannot be deleted"],
  ["delete tacs tac=599", "can be changed but not deleted"],
  ["set accounts account=520000 category=memorandum", "each set must balance"],
])("`tables %s` is refused", async ([line, reason]) => {
  expect(await tables(line)).toMatchObject({ status: 1, stderr: expect.stringContaining(reason) });
});

test("a table change takes effect at once, and is on the register", async () => {
  const letter = {
    tac: "276",
    program: "CDB",
    region: "05",
    area: "01",
    project: "L1",
    letter_of_credit: "86001",
    amount: 30_00n,
    date: DAY,
  };
  expect(statuses(await send(writeBatch("HL1", [card("176N", "L1", 50_00n), letter])))).toEqual([
    "posted",
    "recycled",
  ]);
  expect((await tables("set programs program=CDB letters_of_credit=yes")).status).toBe(0);
  expect((await tables("delete areas region=06 area=01")).status).toBe(0);
  const draw = { ...letter, tac: "376", document: "V1" };
  await agency.run("run", "daily", "--date", DAY);
  expect(statuses(await send(writeBatch("HL2", [draw])))).toEqual(["posted"]);
  expect((await tables("set programs program=CDB letters_of_credit=no")).status).toBe(1);
  expect((await tables("register")).stdout).toMatch(
    /deleted 06 01.*changed CDB.*After:.*letters_of_credit=yes/s,
  );
});

test("verify passes after a transfer and a receivable, and names a feature's altered balance", async () => {
  await tables("set appropriations appropriation=0170 year=X title=Action");
  await tables(
    "set programs program=UDA name=Action appropriation=0170 consumption=contract obligation_point=obligation last_stage=contract",
  );
  const fund = { program: "CDB", amount: 300_00n, date: DAY };
  const outcomes = await send(
    writeBatch("HT1", [
      ...["010", "020"].map((tac) => ({ ...fund, tac })),
      { ...fund, tac: "050", to_program: "UDA" },
      ...payee("T1"),
      card("176N", "T1", 50_00n),
      card("301", "T1", 50_00n, { document: "V1" }),
      card("401", "T1", 20_00n),
      card("411", "T1", 5_00n),
    ]),
  );
  expect(new Set(statuses(outcomes))).toEqual(new Set(["posted"]));
  expect(
    statuses(
      await send(
        writeBatch("HT2", [
          { ...fund, tac: "030", program: "UDA" },
          { ...fund, tac: "030" },
        ]),
      ),
    ),
  ).toEqual(["posted", "recycled"]);
  expect((await agency.run("verify")).status).toBe(0);

  await agency.db.query(
    `update pas.project set other = (other::jsonb - 'collected')::json where project = 'T1'`,
  );
  expect(await agency.run("verify")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(
      /T1: collected is stored as \$0.00, and the journal gives \$5.00/,
    ),
  });
});
