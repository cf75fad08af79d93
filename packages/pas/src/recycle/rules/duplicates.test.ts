import { expect, test } from "vitest";
import { given } from "../../scenario.fixture.ts";

const on = (transaction, document = "C1") => `${transaction} document=${document} date=2025-09-01`;
const RAISE = on("176F 50");
const REVERSAL = on("176RF 50");
const later = (...transactions) => given("176N 1000", ...transactions).on("2025-10-20");
const statuses = (results) => results.map(({ status }) => status);

test("a row that has posted is held on the same day, and on any later one", () => {
  given("176N 1", RAISE).when(RAISE).isRefused("276");
  later(RAISE).when(RAISE).isRefused("276");
  later(RAISE).on("2030-01-02").when(RAISE).isRefused("276");
  later(on("176F 50", "00123")).when(on("176F 50", "123")).isRefused("276");
});

test("a row that differs, or has no document, posts", () => {
  later(RAISE, "176F 50 date=2025-09-01").follows(`
    ${on("176F 51")}                    | posts
    ${on("176F 50", "C10")}             | posts
    176F 50 document=C1 date=2025-09-02 | posts
    176F 50 date=2025-09-01             | posts`);
});

test("it waits for a person, who may release it once", () => {
  const books = later(RAISE);
  const held = books.when(RAISE);
  expect(books.daysLater(1).enter().released).toEqual([]);
  expect(books.release(held).released).toHaveLength(1);
  books.when(RAISE).isRefused("276");
});

test("only what was wholly reversed may come again", () => {
  later(RAISE, REVERSAL).follows(`
    ${RAISE} | posts
    ${RAISE} | refused 276`);
  later(RAISE, on("176RF 20")).when(RAISE).isRefused("276");
  later(RAISE, on("176RF 20"), on("176RF 30")).when(RAISE).posts();
  later(RAISE, REVERSAL).when(REVERSAL).isRefused("276");
});

test.each([
  [
    [RAISE, REVERSAL],
    ["posted", "posted"],
  ],
  [
    [RAISE, REVERSAL, RAISE],
    ["recycled", "recycled", "recycled"],
  ],
  [
    [RAISE, REVERSAL, "176F 50 document=C1 date=2025-09-02"],
    ["posted", "posted", "recycled"],
  ],
])("a second download of %j leaves the balances as they were", (rows, expected) => {
  const books = later(...rows);
  const before = books.balances();
  expect(statuses(books.enter(...rows))).toEqual(expected);
  expect(books.balances()).toEqual(before);
});
