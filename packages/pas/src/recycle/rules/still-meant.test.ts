import { expect, test } from "vitest";
import { given } from "../../scenario.fixture.ts";

const postsLater = (held, meanwhile) => {
  const books = given("176N 100", "301 10");
  books.enter(held);
  books.daysLater(1).given(meanwhile);
  return books.daysLater(1).enter("176F 5000").released.length === 1;
};

test.each([
  ["301 310 document=D-1", "301 31 document=D01", false],
  ["301 310 document=A", "302 31 document=A", false],
  ["301 310 document=A", "301 31 document=A schedule=PH1001", false],
  ["301 310 document=A", "301 31 document=B", true],
  ["301 310 document=A", "301R 5 document=A", true],
  ["301 310 document=A", "176F 5 document=A", true],
  ["301 310 document=A", "176CB", false],
  ["301 310 document=A", "176RF 90", true],
])("%s waits, and %s posts: does the first post by itself later? %s", (held, meanwhile, posts) => {
  expect(postsLater(held, meanwhile)).toBe(posts);
});

test("a payment that a cancelled grant refused does not go to the next award", () => {
  const books = given("176N 100", "176CF");
  const held = books.when("301 50");
  expect(books.enter("176N 100").released).toEqual([]);
  expect(books.waiting()).toEqual([`${held.batch} 2 GRANT-CANCELLED`]);
  expect(books.release(held).released).toHaveLength(1);
});

test("an instalment that posted before it arrived is no successor", () => {
  const books = given("176N 100", "301 60 document=A");
  books.when("301 70 document=A").isRefused("067");
  expect(books.enter("176F 30").released).toHaveLength(1);
});

test("instalments that waited together only for their date post together", () => {
  const books = given("176N 100");
  books.enter("301 60 document=A date=2025-09-20", "301 30 document=A date=2025-09-20");
  expect(books.on("2025-09-20").enter().released).toHaveLength(2);
});

test("funding that waits is overtaken only at its own place", () => {
  const waiting = (meanwhile) => {
    const books = given("082R 500", "080R 500");
    books.when("080 9000 document=A");
    return books.given(meanwhile).waiting()[0];
  };
  expect(waiting("080 90 document=A")).toContain("SUPERSEDED");
  expect(waiting("080 90 document=A region=06")).not.toContain("SUPERSEDED");
});

test("a return that was entered twice does not undo the check that replaced the first", () => {
  const books = given("176N 100", "301 60 document=A");
  books.pay();
  books.given("320 60 document=A schedule=PH3001").daysLater(1);
  books.when("320 60 document=A schedule=PH3001").isRefused("228");
  books.given("301 60 document=A").pay();
  expect(books.enter().released).toEqual([]);
});
