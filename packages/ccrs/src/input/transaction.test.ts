import { expect, test } from "vitest";
import { readTransaction } from "./transaction.ts";

const given = (file_number, dates) =>
  readTransaction(
    { line: 2, cells: { form: "930.1A", action: "A", file_number, ...dates } },
    { today: "2025-06-30" },
  ).given;

test.each(["1899-12-30", "1/0/1900", "1970-01-01", "9999-12-31"])(
  "a case closed on %s is open",
  (closed) => {
    expect(given("05-25-01-0099-1", { received: "1/6/2025", closed })).toEqual({
      received: "2025-01-06",
    });
  },
);

test("a case of 1970 may have been received on its first day", () => {
  expect(given("05-70-01-0001-1", { received: "1/1/70" })).toEqual({ received: "1970-01-01" });
});
