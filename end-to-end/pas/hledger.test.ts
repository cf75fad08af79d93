import { expect, test } from "vitest";
import { shorthandSheet } from "../../tools/fixtures/src/index.ts";
import { expectSameBalances, hledger, hledgerAvailable } from "../hledger.fixture.ts";
import { agencyWith, funding } from "../shorthand.fixture.ts";

const AWKWARD = "é a, project:X; date:1999-01-01 [2000-01-01] | 100%\n2025-01-01 x.csv";

test.skipIf(!hledgerAvailable)("hledger adds the books up to the same balances", async () => {
  const agency = await agencyWith();
  await agency.post("2025-09-02", ...funding("1000"), "176N 600", "701");
  await agency.succeed("run month-end --final --omit reports --date 2025-09-30");
  // October's first entries come before the closing entries, and one is dated in September.
  const place = { program: "CDB", project: "P1", date: "2025-09-15" };
  const sheet = shorthandSheet("HZZ", ["301 250 document=INV-1"], () => place);
  await agency.process("2025-10-01", agency.write(AWKWARD, sheet));
  await agency.succeed("run year-end --final --omit reports --date 2025-10-02");
  await agency.succeed("run month-end --final --omit reports --date 2025-10-31");
  await agency.post("2025-11-03", "176D 50");
  const title = "title=Paid, type:L\n  x:y  1 USD ; é";
  expect((await agency.run("tables", "set", "accounts", "account=490200", title)).status).toBe(0);
  expect((await agency.run("tables", "set", "tacs", "tac=301", title)).status).toBe(0);

  const journal = await agency.succeed("export hledger");
  expectSameBalances(journal, await agency.export("ledger"));
  expect(journal.match(/(?<=Close of )\S+/g)).toEqual(["2025-09", "2025-09C", "2025-10"]);

  const [payment, ...others] = JSON.parse(
    hledger(journal, "print", "tag:document=INV-1", "-O", "json"),
  );
  expect(others).toEqual([]);
  expect(payment.tdate).toBe("2025-10-01");
  expect(decodeURIComponent(payment.tdescription)).toBe(`301 ${title.slice(6)}`);
  expect(payment.ttags.map(([tag, value]) => `${tag}=${decodeURIComponent(value)}`)).toEqual([
    "program=CDB",
    "project=P1",
    "document=INV-1",
    "batch=HZZ",
    `file=${AWKWARD}`,
    "line=2",
    "period=2025-10",
    "effective=2025-09-15",
  ]);

  const altered = journal.replaceAll("250.00 USD\n", (found, at) =>
    journal.slice(at - 3, at).includes("=") ? found : "251.00 USD\n",
  );
  expect(() => hledger(altered, "balance")).toThrow(/balance assertion/);
});
