import { expect, test } from "vitest";
import { enter } from "../../books/rules/books.ts";
import { move, recordAt } from "../../books/rules/records.ts";
import { closeMonth, closeYear } from "../../closes/rules/closes.fixture.ts";
import { agency, funded, funding } from "../../scenario.fixture.ts";
import { auditRow, startAudit, unfundedEntries, untiedEntries } from "./funds-audit.ts";

/** The audit's findings, with each row called by its TAC. */
function audited({ books }) {
  const [audit, records] = [startAudit(books.tables), new Map()];
  for (const row of books.changes.journal) {
    const record = recordAt(records, row.place);
    move(records, record, row.movement, row.facts);
    auditRow(audit, row, record, () => row.tac + row.modifier);
  }
  return [...unfundedEntries(audit), ...untiedEntries(audit, records)];
}

/** Enters the last row again, with changes and under no rule, as stored books may have it. */
function stored(office, changes) {
  const row = { ...office.books.changes.journal.at(-1), ...changes };
  enter(office.books, recordAt(office.books.records, row.place), row);
  return office;
}

const direct = (debit, credit, amount) =>
  `599 ${amount} account=${debit} debit_credit=1 account_2=${credit} debit_credit_2=2 amount_2=${amount}`;

test("sound books pass, with overrides, refunds and a year-end", () => {
  const office = funded().given(
    "126NX 20000",
    "153 15000",
    "176 900",
    "301 500",
    "401 90",
    "411 40",
  );
  office.given("024 70", "025 30", "015 8");
  closeMonth(office.books);
  closeYear(office.books);
  expect(audited(office.on("2025-10-06").given("411 50"))).toEqual([]);
});

test("a project that was obligated by override, and has paid nothing, may move", () => {
  const office = funded({ program: { consumption: "contract" } }).given("153NX 20000");
  office.given("082R 50", "082 50 area=02");
  expect(office.when("126F 10 area=02")).toMatchObject({
    status: "posted",
    codes: expect.arrayContaining(["PROJECT-MOVED"]),
  });
  expect(audited(office)).toEqual([]);
});

test("an obligation beyond its allotment is named until the allotment covers it", () => {
  const office = stored(funded({ program: { consumption: "contract" } }).given("153N 6000"), {});
  expect(audited(office)).toEqual([
    "153N left obligations $2,000.00 beyond the allotment, with no override",
  ]);
  expect(audited(office.given(funding("2000")))).toEqual([]);
});

test("an obligation before its fund's first year is named until it is cancelled", () => {
  const appropriations = [{ appropriation: "0162", year: "5", fiscal_year: "2025", title: "A" }];
  const office = agency({ tables: { appropriations } }).given(
    funding("9", "year=5"),
    "176N 1 year=5",
  );
  stored(office, { effectiveOn: "2024-09-30" });
  expect(audited(office)).toEqual(["176N obligated money before the fund's first year"]);
  expect(audited(office.given("176CF year=5"))).toEqual([]);
});

test("an invented outlay is named, and a direct entry may reverse that much of it", () => {
  const postings = [{ debit: "411900", credit: "490200", amount: 500n }];
  const office = stored(funded().given(direct("331000", "310000", 5)), { postings });
  expect(audited(office)).toEqual([
    "599 changed the ledger's outlays by $5.00 more than funds control's",
    "599 changed the ledger's resources by $5.00 more than funds control's",
  ]);
  office.follows(`
    ${direct("490200", "411900", 6)}  | refused 247
    ${direct("490200", "411900", 5)}  | posts
    ${direct("411900", "490200", 1)}  | refused 247`);
  expect(audited(office)).toEqual([]);
});
