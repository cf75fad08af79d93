import { describe, expect, test } from "vitest";
import { FIRST, givenContracts, SECOND } from "./voucher-file.fixture.ts";

const SUPPLEMENT = { ...FIRST, subsidy_type: "2" };
const unpaying = (row) => ({ ...row, program: undefined, project: undefined });
const unnumbered = (row) => ({ ...row, project_number: undefined });

describe("a month is paid once, and the next is paid, after", () => {
  // The first row, the rows loaded once $1,000 is paid, and what is billed again under the last.
  // prettier-ignore
  test.for([
    ["a new number, with the old row left as it was", FIRST, [SECOND], 1010],
    ["a new number, with the old row retired", FIRST, [unpaying(FIRST), { ...SECOND, project: "B" }], 1010],
    ["a new number and PAS project, for the same amount", FIRST, [{ ...SECOND, project: "B" }], 1000],
    ["a new number, with no project number", unnumbered(FIRST), [unnumbered(SECOND)], 1010],
    ["a number padded differently", FIRST, [{ ...FIRST, contract: "IL001", project: "B" }], 1010],
    ["a new number and project number", FIRST, [unpaying(FIRST), { ...SECOND, project_number: "07135002" }], 1010],
    ["a new number and subsidy type", FIRST, [{ ...SECOND, subsidy_type: "9" }], 1000],
    ["another PAS project", FIRST, [{ ...FIRST, project: "B" }], 1010],
    ["a Rent Supplement's new number", SUPPLEMENT, [unnumbered(SUPPLEMENT), { ...SUPPLEMENT, contract: "IL02", project: "B" }], 1010],
    ["a Rent Supplement's loss of its number", SUPPLEMENT, [unnumbered(SUPPLEMENT), { ...SUPPLEMENT, contract: undefined }], 1010],
  ])("%s", ([, first, rows, again]) => {
    const books = givenContracts(first);
    books.send(1000, { under: first });
    expect(books.daily()).toEqual(["A 1000"]);
    books.load(...rows);
    const under = rows.at(-1);
    expect(books.send(again, { under })).toMatch(/^V[19]$/);
    books.send(700, { under, month: "052025" });
    expect(books.daily()).toEqual([`${under.project} 700`]);
  });
});

describe("a month that is billed under both numbers after a renumbering is paid once", () => {
  // prettier-ignore
  test.for([
    ["the old number first", FIRST, SECOND, (rows) => rows, 1010],
    ["the new number first", FIRST, SECOND, (rows) => rows.toReversed(), 1010],
    ["with a new PAS project", FIRST, { ...SECOND, project: "B" }, (rows) => rows, 1000],
    ["with no project number", unnumbered(FIRST), unnumbered(SECOND), (rows) => rows, 1000],
  ])("%s", ([, old, renumbered, inOrder, again]) => {
    const books = givenContracts(old);
    books.send(900, { under: old, month: "032025" });
    books.daily();
    books.load(renumbered);
    const [first, second] = inOrder([old, renumbered]);
    expect([books.send(1000, { under: first }), books.send(again, { under: second })]).toEqual(["", "V9"]);
    expect(books.daily()).toEqual(["A 1000"]);
  });
});

describe("both are paid, for", () => {
  test.for([
    ["two contracts of one project and PAS project", SECOND, 700],
    ["two contracts of one project that bill alike", { ...SECOND, project: "B" }, 1000],
    ["two projects that share a PAS project", { ...SECOND, project_number: "07135002" }, 1000],
    ["two subsidies of one project", { ...SECOND, subsidy_type: "2" }, 1000],
  ])("%s", ([, second, dollars]) => {
    const books = givenContracts(FIRST, second);
    expect([books.send(1000), books.send(dollars, { under: second })]).toEqual(["", ""]);
    expect(books.daily()).toEqual(["A 1000", `${second.project} ${dollars}`]);
  });

  test.for([
    ["its own PAS project", { project: "B" }],
    ["its own units", { units: "60" }],
    ["its own project number", { project_number: "07135002" }],
  ])("a contract added later with %s", ([, own]) => {
    const books = givenContracts(FIRST);
    books.send(1000);
    books.daily();
    const under = { ...SECOND, ...own };
    books.load(under);
    books.send(700, { under });
    expect(books.daily()).toEqual([`${under.project} 700`]);
    books.send(1000, { month: "052025" });
    books.send(700, { under, month: "052025" });
    expect(books.daily()).toEqual(["A 1000", `${under.project} 700`]);
  });
});

test("the second of two alike in all but contract waits until the table says that they are separate", () => {
  const books = givenContracts(FIRST, SECOND);
  expect([books.send(1000), books.send(1000, { under: SECOND })]).toEqual(["", "V9"]);
  expect(books.daily()).toEqual(["A 1000"]);
  expect(books.statuses()[1]).toMatch(/^held: .* voucher 0000000001 .* separate_from/);
  books.load({ ...SECOND, separate_from: "IL01" });
  expect(books.daily()).toEqual(["A 1000"]);
});

test("a voucher is corrected under its contract's new number, and paid once", () => {
  const books = givenContracts(FIRST);
  books.send(1000);
  books.load(unpaying(FIRST), SECOND);
  expect(books.send(900, { under: SECOND, corrects: 1 })).toBe("");
  expect(books.daily()).toEqual(["A 900"]);
  books.load(FIRST);
  books.send(900);
  expect(books.daily()).toEqual([]);
});

test("a voucher is not corrected under a sibling contract", () => {
  const books = givenContracts(FIRST, { ...SECOND, project: "B" });
  books.send(1000);
  expect(books.send(900, { under: SECOND, corrects: 1 })).toBe("V2");
});
