import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as library from "./index.ts";

const { check, explain, formatAmount, InputError, parseAmount, readPas, writePasBatch } = library;

const ROOT = new URL("../../../", import.meta.url);
const date = "2025-10-01";
const AUTHORIZE = { tac: "010", program: "CDB", amount: 100_00n, date };

const summary = ({ outcomes }) =>
  outcomes.map(({ system, line, status, messages }) =>
    [system, line, status, ...messages.map(({ code }) => code)].join(" "),
  );

test("the manual lists every export, and its example prints what it shows", () => {
  const page = readFileSync(new URL("docs/library.md", ROOT), "utf8");
  const listed = [...page.matchAll(/^\| `(\w+)/gm)].map(([, name]) => name);
  expect(Object.keys(library).toSorted()).toEqual(listed.toSorted());

  const [, input, shown] = /```js\n(.*?)```\n\n```text\n(.*?)```/s.exec(page);
  const printed = execFileSync(process.execPath, ["--input-type=module"], {
    cwd: ROOT,
    input,
    encoding: "utf8",
    // The command would refuse both of these.
    env: { DATABASE_URL: "none", FUNDLINE_TIME_ZONE: "nowhere" },
  });
  expect(printed).toBe(shown);
});

test("check recognises each system, in text or in bytes", async () => {
  const sheet = "batch,tac,program,amount,date\nH01,010,CDB,5.00,2025-10-01\n";
  const passed = await check(Buffer.from(`\uFEFF${sheet}`, "utf16le"), { date });
  expect(passed).toEqual({
    passed: true,
    outcomes: [{ system: "pas", line: 2, status: "posted", messages: [] }],
    notices: [],
  });
  expect(summary(await check(sheet, { date, requireControlTotals: true }))).toEqual([
    "pas 2 recycled 104",
  ]);
  expect(summary(await check("VCHHR2.0.3\nVCHND\n"))[0]).toMatch(/^tracs 1 rejected \w/);
  expect(summary(await check("form,action,file_number\n930.1A,A,7\n"))[0]).toMatch(
    /^ccrs 2 rejected \w/,
  );
});

test("a fault that belongs to no transaction fails the check", async () => {
  const [header] = writePasBatch("H01", [AUTHORIZE]).split("\n");
  const { passed, notices } = await check(header, { date });
  expect([passed, notices]).toEqual([false, [expect.stringContaining("H01")]]);
});

test.for([
  [() => check("Dear Sir"), "not of a kind that Fundline takes"],
  [() => check("batch,tac\n"), "headings and no transactions"],
  [() => check(5), "a string or a Uint8Array"],
  [() => check("batch,tac\nH01,010\n", { date: "2025-02-30" }), 'date is "2025-02-30"'],
  [() => readPas("form,action,file_number\n948,A,7\n"), "neither PAS cards nor"],
  [() => parseAmount("1.005"), "a fraction of a cent"],
  [() => parseAmount(0.1), "must be a string"],
  [() => formatAmount(1.5), "a bigint of cents"],
  [() => writePasBatch("H1", [AUTHORIZE]), 'batch is "H1"'],
])("bad input is an InputError: %s", async ([call, cause]) => {
  const error = await (async () => call())().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(cause);
});

test.for([
  [{ amount: 100 }, 'amount is "100"; expected a bigint of cents'],
  [{ amount: -1n }, 'amount is "-1"'],
  [{ amount: 10n ** 13n }, 'amount "10000000000000" does not fit columns 26-38'],
  [{ date: "10/01/2025" }, 'date is "10/01/2025"'],
  [{ document: "A\nB" }, "document is"],
  [{ progam: "CDB" }, "progam is not a field"],
  [{ project: "P1" }, "a card for TAC 010 has no project"],
  [{ tac: "000" }, 'tac is "000"'],
  [{ tac: undefined }, 'tac is ""'],
])("a card is never written as something else: %o", ([change, cause]) => {
  const write = () => writePasBatch("H01", [AUTHORIZE, { ...AUTHORIZE, ...change }]);
  expect(write).toThrow(InputError);
  expect(write).toThrow(`card 2: ${cause}`);
});

test("what is written is read back", async () => {
  const card = fc.record({
    tac: fc.constantFrom("126", "176N", "301"),
    project: fc.stringMatching(/^[A-Z0-9]{1,15}$/),
    amount: fc.bigInt({ min: 0n, max: 10n ** 13n - 1n }),
    date: fc.constantFrom("1999-12-31", date),
  });
  const roundTrip = fc.asyncProperty(fc.array(card, { minLength: 1 }), async (cards) => {
    expect(await readPas(writePasBatch("H01", cards), { date })).toEqual(
      cards.map((given, at) => ({ line: at + 2, batch: "H01", card: given, unreadable: [] })),
    );
    for (const { amount } of cards) expect(parseAmount(formatAmount(-amount))).toBe(-amount);
  });
  await fc.assert(roundTrip, { seed: 1, numRuns: 30 });
});

test("a line that cannot be read whole is still given, with the reason", async () => {
  const lines = await readPas("batch,tac,program,amount\nH01,10,CDB,ten\nH01,176ZZ,CDB,1\n");
  expect(lines.map(({ card, unreadable }) => [card, unreadable.map(({ field }) => field)])).toEqual(
    [
      [{ tac: "010", program: "CDB" }, ["amount"]],
      [{ tac: "176ZZ" }, ["tac"]],
    ],
  );
});

test("explain finds a code, none or all", () => {
  expect(explain("97")).toContainEqual(expect.objectContaining({ system: "pas", code: "097" }));
  expect(explain("no such code")).toEqual([]);
  expect(new Set(explain().map(({ system }) => system))).toEqual(new Set(["pas", "tracs", "ccrs"]));
});
