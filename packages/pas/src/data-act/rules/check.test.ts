import { describe, expect, test } from "vitest";
import { LINES } from "../../ledger/rules/budget-lines.ts";
import { indexLists } from "../../tables/attributes.ts";
import { readSymbol } from "../../tables/symbols.ts";
import { BROKER_RULES, checkFiles, MOST_BREACHES } from "./check.ts";
import { headingsOf } from "./layouts.ts";
import { lineReader } from "./lines.ts";
import { balancesOf, classified, resourcesOf, rowOf } from "./rows.ts";

const TAS = "086-X-0162-000";
const symbol = readSymbol(TAS);

// prettier-ignore
const SF133 = {
  ...Object.fromEntries(Object.keys(LINES).map((line) => [line, 0n])),
  1000: 100n, 1021: 20n, 1033: 5n, 1050: 125n, 1160: 1000n, 1750: 50n, 1910: 1175n,
  2004: 607n, 2104: 40n, 2190: 647n, 2490: 528n, 2500: 1175n, 3020: -200n,
};

/** A direct award with some of everything, and a reimbursable one. */
function soundSet() {
  const none = { brought: 0n, ordered: 0n, upward: 0n, recovered: 0n, paid: 0n, refunded: 0n };
  const row = (attributes, figures) => ({
    ...symbol,
    ...classified({ park: "5ZD1", object_class: "410", ...attributes }),
    ...(figures && balancesOf({ ...none, ...figures })),
  });
  const direct = row(
    { funding_source: "D", defc: "L" },
    { brought: -300n, ordered: -400n, upward: -7n, recovered: 20n, paid: -200n, refunded: 5n },
  );
  const reimbursable = row({ funding_source: "R", defc: "Q" }, { ordered: -40n });
  const obligation = { ...row({ funding_source: "D", defc: "L" }), transaction: -600n };
  return {
    A: [{ ...symbol, ...resourcesOf(SF133) }],
    B: [{ ...direct }, { ...reimbursable }],
    C: [
      { ...direct, fain: "B-1" },
      { ...reimbursable, fain: "B-2" },
      { ...obligation, fain: "B-1", posted: "20251231" },
    ],
    previous: [{ ...direct, fain: "B-1" }],
  };
}

const STANDARD = {
  fiscalYear: 2026,
  agency: "086",
  lists: indexLists({
    "object-classes": [{ max_oc_code: "410" }, { max_oc_code: "251" }],
    defc: [{ defc_code: "L" }, { defc_code: "Q" }],
    "program-activities": ["5ZD1", "5ZD2"].map((park) => ({ park, aid: "086", main_acct: "0162" })),
  }),
  sf133: new Map([[TAS, SF133]]),
  lastYear: () => 100n,
};

function check(change, standard = STANDARD) {
  const set = soundSet();
  change(set);
  const sources = Object.entries(set).map(([name, rows]) => {
    const file = name === "previous" ? "C" : name;
    return [name, [rows.map((row, at) => lineReader(file)(rowOf(file, row), at + 2))]];
  });
  return checkFiles(Object.fromEntries(sources), standard);
}

const those = (results, ...wanted) =>
  results.filter(({ result }) => wanted.includes(result)).map(({ label }) => label);

const broken = async (change) => those(await check(change), "failed", "warned");

const set =
  (file, cells, at = 0) =>
  (files) =>
    Object.assign(files[file][at], cells);

const offByACent = (file, name) => (files) => (files[file][0][name] -= 1n);

const repeated =
  (file, cells = {}) =>
  (files) =>
    files[file].push({ ...files[file][0], ...cells });

const ofBalances = (file) => ({
  [`${file}3.1`]: offByACent(file, "undelivered_fyb"),
  [`${file}3.2`]: offByACent(file, "sgl480110"),
  [`${file}4.1`]: offByACent(file, "delivered_fyb"),
  [`${file}4.2`]: offByACent(file, "sgl493100"),
  [`${file}5.1`]: offByACent(file, "outlays_fyb"),
  [`${file}5.2`]: offByACent(file, "prepaid"),
  [`${file}6.1`]: offByACent(file, "sgl480200_fyb"),
  [`${file}6.2`]: offByACent(file, "sgl480210"),
  [`${file}7.1`]: offByACent(file, "sgl490800_fyb"),
  [`${file}7.2`]: offByACent(file, "sgl498200"),
});

const BREAKS = {
  FORM: set("A", { borrowing: undefined }),
  A2: offByACent("A", "appropriated"),
  A3: offByACent("A", "other"),
  A4: offByACent("A", "unobligated"),
  A6: offByACent("A", "resources"),
  A7: offByACent("A", "brought"),
  A8: offByACent("A", "appropriated"),
  A9: offByACent("A", "contract"),
  A10: offByACent("A", "borrowing"),
  A11: offByACent("A", "collections"),
  A12: offByACent("A", "adjustments"),
  A14: offByACent("A", "outlays"),
  A15: offByACent("A", "unobligated"),
  A18: offByACent("B", "outlays"),
  A19: offByACent("B", "obligations"),
  A22: offByACent("A", "obligations"),
  A23: offByACent("A", "status"),
  A24: offByACent("A", "resources"),
  A29: offByACent("A", "recoveries"),
  "A30.1": repeated("A", { main: "0163" }),
  "A30.2": repeated("B", { main: "0163" }),
  A32: repeated("A"),
  "A33.3": set("A", { allocation: "069" }),
  A34: offByACent("A", "brought"),
  A35: offByACent("B", "sgl497100"),
  ...ofBalances("B"),
  B11: set("C", { object_class: "999" }),
  B12: set("B", { funding_source: "" }),
  B13: offByACent("B", "sgl497210"),
  B14: offByACent("B", "sgl490100"),
  B15: set("B", { sgl488200: -1n }, 1),
  "B19.2": repeated("B", { object_class: "4100" }),
  "B20.2": set("C", { object_class: "251" }, 2),
  B22: offByACent("B", "outlays"),
  B24: set("B", { defc: "ZZ" }),
  B25: offByACent("B", "obligations"),
  B26: offByACent("B", "recoveries"),
  B27: set("C", { activity_code: "0001" }),
  B28: set("B", { park: "5ZD9" }),
  B29: set("B", { pya: "" }),
  ...ofBalances("C"),
  C14: set("C", { uri: "ALL" }),
  C17: set("C", { sgl480100: 0n }, 2),
  C18: offByACent("C", "sgl487200"),
  C20: set("C", { funding_source: "R" }),
  "C21.2": set("C", { park: "5ZD2" }),
  C25: set("C", { outlays: undefined }, 1),
  C26: set("C", { defc: "Q" }),
  "C27.2": set("C", { fain: "B-3" }),
  "C28.2": repeated("C", { fain: "b-1" }),
  C29: set("C", { posted: "20251231" }),
  C30: set("C", { sgl497200: undefined }, 1),
};

test("the files have 20, 50 and 56 headings", () => {
  expect(["A", "B", "C"].map((file) => new Set(headingsOf(file)).size)).toEqual([20, 50, 56]);
});

test("a sound set passes every rule", async () => {
  expect(those(await check(() => {}), "passed")).toEqual(BROKER_RULES.map(({ label }) => label));
});

test.for(BROKER_RULES)("$label can be broken", async ({ label }) => {
  expect(await broken(BREAKS[label])).toContain(label);
});

test("a breach has its place and the figures compared", async () => {
  const results = await check(offByACent("C", "undelivered"));
  expect(results.find(({ label }) => label === "C3.2")).toMatchObject({
    result: "warned",
    breaches: [{ file: "C", line: 2, tas: TAS, award: "B-1", found: -708n, expected: -707n }],
  });
});

describe("what the rules allow", () => {
  const zeros = {
    ...balancesOf({ brought: 0n, ordered: 0n, upward: 0n, recovered: 0n, paid: 0n, refunded: 0n }),
  };
  test.for(
    Object.entries({
      "a row of zeros for an account that File A lacks": repeated("B", {
        ...zeros,
        main: "0163",
        park: "0",
        object_class: "0",
        funding_source: "",
      }),
      "a prior-year adjustment that does not add up": repeated("B", { pya: "P", paid: 1n }),
      "an award's outlays with no totals": set("C", { paid: undefined, sgl490200: undefined }),
      "less in File C than in File B": ({ C }) => C.splice(1, 1),
      "no PYA anywhere in File C": ({ C, previous }) =>
        [...C, ...previous].forEach((row) => (row.pya = "")),
      "no PYA on a transaction row": set("C", { pya: "" }, 2),
      "two like transactions": ({ C }) => C.push(C[2]),
      "codes in lower case, or without their zeros": set("B", {
        agency: "86",
        defc: "l",
        sub: "0",
      }),
      "a row that was mended since the period before": set("previous", { defc: "" }),
    }),
  )("%s", async ([, change]) => expect(await broken(change)).toEqual([]));
});

test.for([
  ["B15", "warned", set("B", { defc: "L" }, 1)],
  ["B11", "warned", set("B", { object_class: "000" })],
  ["B11", "failed", set("B", { object_class: "41.0" })],
  ["B12", "failed", set("C", { funding_source: "" }, 2)],
  ["B27", "failed", set("B", { park: "" })],
  ["B28", "failed", set("B", { park: "0000" })],
  ["B29", "failed", set("C", { pya: "" })],
  ["C14", "failed", set("C", { fain: "" })],
  ["C26", "warned", set("C", { sgl487100: 21n, recoveries: 26n })],
  ["FORM", "failed", set("C", { posted: "20251232" }, 2)],
  ["FORM", "failed", set("B", { paid: "-2.001" })],
  ["FORM", "failed", set("B", { firstYear: "2025" })],
])("%s has also %s in another way (%#)", async ([label, result, change]) => {
  expect(those(await check(change), result)).toContain(label);
});

test("a rule that lacks its table or its SF-133 is not applied, and says why", async () => {
  const results = await check(BREAKS.B24, { fiscalYear: 2025 });
  expect(those(results, "not applied").join(" ")).toBe(
    "A6 A7 A8 A9 A10 A11 A12 A14 A15 A22 A23 A29 A33.3 A34 B11 B14 B15 B22 B24 B25 B26 B27 B28",
  );
  expect(results.find(({ label }) => label === "B24").because).toMatch(/defc table has not been/);
  expect(those(await check(set("B", { defc: "" }), { fiscalYear: 2025 }), "failed")).toContain(
    "B24",
  );
});

test("every breach is counted, though only so many are kept", async () => {
  const results = await check(({ A }) => A.push(...Array(MOST_BREACHES + 5).fill(A[0])));
  const { count, breaches } = results.find(({ label }) => label === "A32");
  expect([count, breaches.length]).toEqual([MOST_BREACHES + 5, MOST_BREACHES]);
});
