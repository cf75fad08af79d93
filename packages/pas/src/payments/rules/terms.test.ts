import { expect, test } from "vitest";
import { funded, given } from "../../scenario.fixture.ts";

const BANK = "routing=021000021 bank_account=7";

test("bank details come whole or not at all, however they are changed", () => {
  given().follows(`
    702 routing=021000021                 | refused 132
    702 bank_account=7                    | refused 128
    701 project=P2 bank_account=7         | refused 128
    702 ${BANK}                           | posts
    702 bank_account=8                    | posts
    702 clear=routing                     | refused 128
    702 clear=routing,bank_account        | posts`);
});

test("a change blanks only what a payee can do without", () => {
  given("702 officer=Ann").follows(`
    702 clear=name                | refused 138
    702 clear=colour              | refused 138
    702 clear=officer officer=Bo  | refused 138
    701 project=P2 clear=officer  | refused PRESENT
    702 clear=officer             | posts`);
});

test("stored bank details that are half filled never become a check", () => {
  const books = given("176N 10", "301 10");
  books.books.addresses.get("P1|CDB").primary.routing = "021000021";
  expect(books.pay().until).toEqual([expect.stringContaining("lack their bank_account")]);
});

test("identifiers are checked when they are entered, and a wrong TIN is not shown", () => {
  const books = given().follows(`
    702 tin=123456789 uei=ABC123DEF456   | posts
    702 tin=123-45-6789 tin_kind=SSN     | posts
    702 uei=0BC123DEF456                 | refused INVALID
    702 uei=ABC123DEFO56                 | refused INVALID
    702 entry_class=IAT                  | refused INVALID
    701 project=P2 tin_kind=EIN          | refused MISSING`);
  expect(books.when("702 tin=12345678").findings).toMatchObject([{ found: "****5678" }]);
});

test("payments go on one schedule only if their type and entry class agree", () => {
  const own = (project, fields) => [
    `176N 10 project=${project}`,
    `701 project=${project} ${BANK} ${fields}`,
    `301 10 project=${project}`,
  ];
  const books = funded({ program: { entry_class: "PPD" } });
  books
    .given(
      own("A", ""),
      own("B", "entry_class=PPD"),
      own("C", "entry_class=CCD"),
      own("D", "payment_type=Refund"),
    )
    .pay();
  expect(books.books.payments.made.map(({ item }) => item.schedule)).toEqual([
    "PHA001",
    "PHA001",
    "PHA002",
    "PHA003",
  ]);
});
