import { readTableRow } from "@fundline/shared";
import { expect, test } from "vitest";
import { agency, funding } from "../scenario.fixture.ts";
import { appropriations, toFund } from "./appropriations.ts";
import { readSymbol, spellSymbol, withWholeYears } from "./symbols.ts";

test.each([
  ["086-2017/2017-0162-000", "86-0162 /17", "8670162", "086-2017-0162", "86-0162/2017"],
  [
    "086-2017/2019-0162-000",
    "86-0162 17/19",
    "867/90162",
    "086201720190162000",
    "086 2017/2019 0162 000",
  ],
  ["086-2019/2021-0162-000", "869/10162"],
  ["086-X-0162-000", "86-0162 /X", "86X0162", "086x0162000", "086–X–0162–000"],
  ["086-069-X-0538-001", "86-69-0538-001 /X", "86-69X0538.1"],
])("%s in its other spellings", (symbol, ...spellings) => {
  for (const spelling of [symbol, ...spellings])
    expect(spellSymbol(withWholeYears(readSymbol(spelling), 2020)), spelling).toBe(symbol);
});

test.each(["0162", "086-0162", "086-2017/2019-162-000", "086-X-0162-0000", "X"])(
  "%s is no symbol",
  (text) => {
    expect(readSymbol(text)).toBeUndefined();
  },
);

/** Each loaded row's fund, as its key and symbol, or why it was refused. */
function load(stored, ...rows) {
  const complete = appropriations.completer(stored, "2025-03-10");
  return rows.map((cells) => {
    const { value, problem } = complete({ title: "Grants", ...cells });
    if (problem) return problem;
    const { row } = readTableRow(appropriations.columns, 1, value);
    return appropriations.contradiction(row) ?? `${toFund(row).key} ${row.symbol}`;
  });
}

const STORED = {
  appropriation: "0162",
  year: "7",
  fiscal_year: "2017",
  available_through: "2019",
  title: "Old",
};

test("funds that share an account and a first year are told apart", () => {
  const symbols = [
    "086-2017/2017-0162-000",
    "086-2017/2019-0162-000",
    "012-2017/2017-0162-000",
    "086-X-0162-000",
    "086-069-X-0162-000",
  ];
  const loaded = load([], ...[...symbols, ...symbols].map((symbol) => ({ symbol })));
  expect(new Set(loaded.map((line) => line.split(" ")[0])).size).toBe(5);
  expect(loaded.map((line) => line.split(" ")[1])).toEqual([...symbols, ...symbols]);
});

test("a stored fund is given its symbol, keeps its key, and keeps the symbol if loaded the old way", () => {
  expect(load([STORED], { symbol: "86-0162 /17" }, { symbol: "867/90162" }, STORED)).toEqual([
    "0162/2017-2017 086-2017/2017-0162-000",
    "0162/2017 086-2017/2019-0162-000",
    "0162/2017 086-2017/2019-0162-000",
  ]);
});

test.each([
  [{ symbol: "0162" }, "expected a Treasury account symbol"],
  [{ symbol: "086-X-0162-000", year: "5" }, "does not agree"],
  [{ symbol: "086-X-0162-000", appropriation: "0163" }, "is not of appropriation 0163"],
  [{ ...STORED, symbol: "086-2017/2018-0162-000" }, "does not agree"],
  [{ symbol: "086-2019/2017-0162-000" }, "before fiscal_year"],
  [{}, "it needs a symbol"],
])("%o is refused", (cells, problem) => {
  expect(load([STORED], cells)[0]).toContain(problem);
});

const TWO_OF_2025 = [
  {
    appropriation: "0162",
    year: "5",
    fiscal_year: "2025",
    title: "One year",
    symbol: "086-2025/2025-0162-000",
  },
  {
    appropriation: "0162",
    year: "5",
    fiscal_year: "2025",
    available_through: "2027",
    qualifier: "2027",
    title: "Three",
    symbol: "086-2025/2027-0162-000",
  },
];

test("a year that names two funds is refused with both, and a symbol names one", () => {
  const books = agency({ tables: { appropriations: TWO_OF_2025 } });
  const { findings } = books.when("010 5 year=5").isRefused("235");
  expect(findings[0].detail).toContain("086-2025/2025-0162-000 or 086-2025/2027-0162-000");
  books.follows(`
    010 5 year=2025                     | refused 235
    010 5 fund=865/70162                | posts
    010 5 fund=86X0162                  | posts
    010 5 fund=086-X-0163-000           | refused 235
    010 5 fund=8650162 year=4           | refused 235`);
  expect(books.books.changes.journal.map(({ place }) => place.fund)).toEqual([
    "0162/2025-2027",
    "0162/X",
  ]);
});

test("a project's rows need not repeat its fund and office, unless those are in doubt", () => {
  const [annual, longer] = ["fund=8650162", "fund=865/70162"];
  const BARE = "allotment= region= area=";
  const books = agency({ tables: { appropriations: TWO_OF_2025 } });
  books.given(funding("100", annual), funding("100", longer), "701", `176N 50 ${longer}`).follows(`
    301 5 ${BARE}                            | posts
    301 5 ${BARE} from=6 schedule=P61001     | refused 140
    301 5 ${BARE} project=P9                 | refused 032
    176N 50 ${BARE} ${annual}                | refused MISSING MISSING MISSING
    176N 50 ${annual}                        | posts
    301 5 ${BARE}                            | refused MISSING
    301 5 ${BARE} ${annual}                  | posts`);
});

test("a one-year fund that came by its symbol is unchanged by a row that gives only its year", () => {
  const byYear = { appropriation: "0162", year: "7", fiscal_year: "2017", title: "Grants" };
  const stored = { ...byYear, available_through: "2017", symbol: "086-2017/2017-0162-000" };
  const { value } = appropriations.completer([stored], "2025-03-10")(byYear);
  expect(readTableRow(appropriations.columns, 1, value).row).toEqual(stored);
});
