import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { complainWithStack, startProgress } from "../../packages/cli/src/terminal.ts";
import { reject } from "../../services/intake/src/folders.ts";
import { jsonLines, openAgency, QUICK } from "../agency.fixture.ts";
import { withShorthand } from "../shorthand.fixture.ts";

const DAY = "2025-03-14";
const HOSTILE = "A\x1b[2J\x9b1m\u202e\nFORGED\nB";
const CONTROL = /[^\P{Cc}\n]|[\p{Zl}\p{Zp}\p{Bidi_Control}]/u;

let agency;
let payments;

beforeAll(async () => {
  agency = withShorthand(await openAgency({ ...QUICK, from: "usual_tables" }));
  payments = agency.write(
    `${HOSTILE}.csv`,
    `batch,tac,program,allotment,region,area,project,date,document,amount\nH01,301,CDB,A,05,01,P1,${DAY},"${HOSTILE}",5\n`,
  );
  const cases = `form,action,file_number,received,respondent,state,city\n930.1A,A,05-25-01-0001-1,2025-01-15,"${HOSTILE}",IL,A town with a name of the usual length\n`;
  await agency.process(DAY, payments, agency.write("cases.csv", cases));
  await agency.run("tables", "set", "areas", "region=05", "area=09", `name=${HOSTILE}`);
});
afterAll(() => agency.close());

function expectOnlyText(shown) {
  expect(shown).not.toMatch(CONTROL);
  expect(shown).not.toMatch(/^\s*FORGED\s*$/m);
}

async function onTerminal(...words) {
  const { isTTY } = process.stdout;
  process.stdout.isTTY = true;
  const { stdout, stderr } = await agency.run(...words).finally(() => {
    process.stdout.isTTY = isTTY;
  });
  return stdout + stderr;
}

test.for([
  "export cases",
  "export recycle",
  "tables list areas",
  "tables register",
  "recycle list",
  "recycle list --json",
  "report TABLES",
  "report TABLES --format csv",
  "report TABLES --format html",
  "report CASES-QUERY --format json",
  "check FILE",
  "check FILE --json",
  "check TEXT",
  "check --TEXT",
  "TEXT",
  "run TEXT",
  "export TEXT",
  "restore TEXT",
  "tables load areas FILE",
  "tables set areas TEXT",
  "report CASES-QUERY --with where=TEXT",
  "report CASES-QUERY --with title=TEXT",
])("`%s` shows a user's text as text", async (line) => {
  const words = line
    .split(" ")
    .map((word) => word.replace("FILE", payments).replace("TEXT", HOSTILE));
  const shown = await onTerminal(...words);
  expect(shown).toContain("FORGED");
  expectOnlyText(shown);
});

test("the registers and listings in the outbox gain no line", () => {
  const quoting = Object.values(agency.outbox(/\.txt$/)).filter((text) => text.includes("FORGED"));
  expect(quoting.length).toBeGreaterThan(1);
  quoting.forEach(expectOnlyText);
});

test("the notice beside a rejected file is one line", async () => {
  await reject(agency.runtime, agency.write("sent", "?"), `${HOSTILE}.txt`, HOSTILE);
  const notice = readFileSync(join(agency.home, "rejected", `${HOSTILE}.txt.reason.txt`), "utf8");
  expect(notice).toMatch(/^A.*FORGED.* was not taken in: A.*FORGED B\n$/);
  expectOnlyText(notice);
});

test("a file that is not text is not shown", async () => {
  for (const format of ["pdf", "xlsx"])
    expect(await onTerminal("report", "TABLES", "--format", format)).toBe(
      `fundline: a ${format} file cannot be shown here; give --out FILE\n`,
    );
});

test("a pipe gets every character", async () => {
  const [{ respondent }] = await agency.export("cases");
  expect(respondent).toBe(HOSTILE);
  expect(parse((await agency.run("tables", "list", "areas")).stdout).flat()).toContain(HOSTILE);
  const { stdout } = await agency.run("recycle", "list", "--json");
  expect(jsonLines(stdout)).toMatchObject([{ file: `${HOSTILE}.csv` }]);
});

test("a crash and a line of progress show text as text", () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  const written = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => {
    written.mockRestore();
    vi.useRealTimers();
  });
  const progress = startProgress();
  vi.advanceTimersByTime(2000);
  progress.show(HOSTILE);
  complainWithStack(new TypeError(`${HOSTILE}\n    at FORGED`));
  const shown = written.mock.calls.flat().join("");
  expect(shown).toMatch(/FORGED B\nfundline: TypeError: A.*FORGED\n +at .*terminal\.test/);
  expectOnlyText(shown);
});

test("the log shows text as text", async () => {
  const script = `import { createLog } from "@fundline/platform";
    createLog("warn").warn({ file: process.argv[1] }, "left in the inbox");`;
  const words = ["--input-type=module", "--eval", script, HOSTILE];
  const { stderr } = await promisify(execFile)(process.execPath, words);
  expectOnlyText(stderr);
  expect(JSON.parse(stderr).file).toBe(HOSTILE);
});
