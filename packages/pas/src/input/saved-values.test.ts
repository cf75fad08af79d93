import { describe, expect, test } from "vitest";
import { funded, given, MEDIA } from "../scenario.fixture.ts";

describe.each(MEDIA)("on %s", (medium) => {
  const change = (account) =>
    funded({ medium }).when(
      `702 line_code=C routing=021000021 account_type=C bank_account=${account}`,
    );

  test.each(["XXXX1234", "xxx-xx-1234", "****1234", "x1234", "1234XXXX", "...1234", "REDACTED"])(
    "the bank account %s is masked",
    (account) => expect(change(account).isRefused("132").findings[0].detail).toMatch(/masked/),
  );

  test.each(["12345678X", "X1234567", "AB-0012"])("the bank account %s is whole", (account) => {
    change(account).posts();
  });
});

test.each(["1899-12-30", "1/1/1970", "9999-12-31"])("a payment is not dated %s", (date) => {
  const { status, findings } = given("176N 1000").when(`301 5 date=${date}`);
  expect([status, findings]).toMatchObject([
    "recycled",
    [{ field: "date", found: date, detail: expect.stringContaining("no date") }],
  ]);
});

test("such a date is blank in a column that the TAC does not use", () => {
  given("176N 1000").when("301 5 certified=1900-01-01").posts();
});
