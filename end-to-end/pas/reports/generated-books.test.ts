import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { openGeneratedBooks } from "./generated-books.fixture.ts";
import { cents, total, where } from "./readers.fixture.ts";

let books;
beforeAll(async () => void (books = await openGeneratedBooks()));
afterAll(() => books?.close());

const STAGES = ["prevalidated", "reserved", "obligated", "contracted", "disbursed"];
const FUND = ["appropriation", "year"];
const REGION = [...FUND, "program", "region"];

/** The sums of `amounts` for each value of `keys`, without those that are all zero. */
function sums(rows, keys, amounts) {
  const keyOf = (row) => keys.map((key) => row[key]).join(" ");
  const entries = [...new Set(rows.map(keyOf))].map((key) => [
    key,
    amounts.map((amount) =>
      total(
        rows.filter((row) => keyOf(row) === key),
        amount,
      ),
    ),
  ]);
  return Object.fromEntries(entries.filter(([, figures]) => figures.some(Boolean)));
}

const funds = (rows) =>
  [...new Set(rows.map(({ appropriation, year }) => `${appropriation} ${year}`))]
    .map((fund) => fund.split(" "))
    .map(([appropriation, year]) => ({ appropriation, year }));

const inSection = (rows, start) => rows.filter(({ section }) => section.startsWith(start));

test("the books have recaptures, collections, transfers and a merge", async () => {
  const lines = await books.rows("SF133");
  for (const line of ["1010", "1011", "1021", "1033", "1700", "2413"])
    expect(
      where(lines, { line }).some(({ amount }) => cents(amount)),
      line,
    ).toBe(true);
  expect(funds(await books.rows("CICA"))).toContainEqual({ appropriation: "0163", year: "M" });
});

describe.for(["1985-09", "1985-10", "1985-11"])("in %s", (month) => {
  const read = (id) => books.rows(id, { month });

  test("projects sum to areas, regions and the department", async () => {
    const projects = await read("CYCA");
    const figures = STAGES.flatMap((stage) => [stage, `${stage}_year`, `${stage}_month`]);
    const by = (rows, keys) => sums(rows, keys, figures);
    expect(total(projects, "disbursed")).toBeGreaterThan(0n);
    expect(by(await read("CVCA"), [...REGION, "area"])).toEqual(by(projects, [...REGION, "area"]));
    expect(by(await read("CWCA"), REGION)).toEqual(by(projects, REGION));

    const used = ["prevalidations", "reservations", "unliquidated", "disbursed"];
    const [areas, regions, allotments] = [
      await read("CICA"),
      await read("CFCA"),
      inSection(await read("CHCA"), "Allotments"),
    ];
    const all = ["funds", ...used, "unreserved"];
    expect(sums(await read("CGCA"), REGION, all)).toEqual(sums(areas, REGION, all));
    expect(sums(where(allotments, { allotment: "A" }), FUND, all)).toEqual(
      sums(regions, FUND, all),
    );
    expect(sums(regions, REGION, used)).toEqual(sums(areas, REGION, used));
    expect(sums(areas, REGION, ["disbursed"])).toEqual(sums(projects, REGION, ["disbursed"]));
  });

  test("beginning balance plus activity is ending balance", async () => {
    const status = await read("CWCA");
    for (const [id, span] of [
      ["DACB", "month"],
      ["DACC", "year"],
    ]) {
      for (const row of (await read(id)).filter(({ balance }) => STAGES.includes(balance))) {
        const own = where(status, Object.fromEntries(REGION.map((key) => [key, row[key]])));
        const activity = cents(row.increases) - cents(row.decreases);
        expect(cents(row.beginning) + activity).toBe(cents(row.ending));
        expect(activity).toBe(total(own, `${row.balance}_${span}`));
        expect(cents(row.ending)).toBe(total(own, row.balance));
      }
    }
  });

  test("the status of funds, the trial balance and the SF-133 tie", async () => {
    const [status, owed, execution] = [await read("CHCA"), await read("DDCB"), await read("SF133")];
    const ledger = await read("BBCA");
    const regional = await read("BBCA-R");
    expect(funds(execution)).toHaveLength(4);
    for (const fund of funds(execution)) {
      const credit = (rows, ...accounts) => {
        const own = where(rows, fund).filter(({ account }) => accounts.includes(account));
        return total(own, "credit") - total(own, "debit");
      };
      const line = (number) => total(where(execution, { ...fund, line: number }), "amount");
      const section = (name) => total(where(execution, { ...fund, section: name }), "amount");
      const held = (key) => total(where(status, fund), key);

      expect(total(where(ledger, fund), "debit")).toBe(total(where(ledger, fund), "credit"));
      for (const { account } of ledger)
        expect(credit(regional, account)).toBe(credit(ledger, account));
      expect(credit(ledger, "480100", "487100", "488100")).toBe(held("unliquidated"));
      expect(-credit(ledger, "131000")).toBe(
        total(where(inSection(owed, "Aging"), fund), "ending"),
      );
      expect(line("3050")).toBe(held("unliquidated"));
      expect(line("2490")).toBe(held("unreserved") + held("reservations") + held("unapportioned"));

      expect(line("1910")).toBe(line("2500"));
      expect(line("2190") + line("2490")).toBe(line("2500"));
      expect(section("Budgetary resources")).toBe(line("1910"));
      expect(section("Status of budgetary resources")).toBe(line("2500"));
      expect(section("Change in obligated balance")).toBe(line("3050"));
    }
  });
});

test("September's SF-133 is brought forward to October", async () => {
  const [september, october] = ["1985-09", "1985-10"];
  const line = async (month, number) =>
    sums(
      where(await books.rows("SF133", { month }), { line: number }),
      ["appropriation"],
      ["amount"],
    );
  expect(await line(october, "1000")).toEqual(await line(september, "2490"));
  expect(await line(october, "3000")).toEqual(await line(september, "3050"));
});
