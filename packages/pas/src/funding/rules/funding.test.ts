import { expect, test } from "vitest";
import { agency, funded, funding, given } from "../../scenario.fixture.ts";

const stepped = () =>
  agency().given("010 1000", "020 900", "030 800", "040 700", "080 600", "082 500", "126N 400");

test.each([
  ["020", "006"],
  ["030", "005"],
  ["040", "010"],
  ["080", "011"],
  ["082", "013"],
])("%s may use all of the level above, and is refused a cent more with %s", (tac, code) => {
  stepped().when(`${tac} 100.01`).isRefused(code);
  stepped().when(`${tac} 100`).posts().records(`${tac} 100.00`);
});

test.each([
  ["010", "001"],
  ["020", "008"],
  ["030", "009"],
  ["040", "012"],
  ["080", "012"],
  ["082", "012"],
])("%sR may take back what is unused, and is refused a cent more with %s", (tac, code) => {
  stepped().when(`${tac}R 100.01`).isRefused(code);
  stepped().when(`${tac}R 100`).posts().records(`${tac}R 100.00`);
});

test.each([
  ["080 1 allotment=B", "016"],
  ["082 1 region=06", "014"],
  ["101 1 area=02 project=P2", "015"],
  ["176N 1 area=02 project=P2", "015"],
])("%s has no parent: %s", (transaction, code) => void stepped().when(transaction).isRefused(code));

test("programs of one appropriation share its apportionment", () => {
  const books = agency({ tables: { programs: [{ program: "TWO" }] } }).given(
    funding("1000").slice(0, 3),
    "040 600",
  );
  books.when("040 401 program=TWO").isRefused("010");
  books.when("040 400 program=TWO").posts();
});

test.each([
  ["080 1 from=5", "140"],
  ["082R 1 from=6", "140"],
  ["082R 1 from=L", "140"],
  ["126N 1 from=0", "140"],
  ["126N 1 from=Z", "113"],
])(
  "%s is beyond its office: %s",
  (transaction, code) => void funded().when(transaction).isRefused(code),
);

test("a region subassigns and reserves its own funds", () => {
  given("082R 100 from=5", "082 100 area=02 from=5").when("126N 100 area=02 from=5").posts();
});

test("the ledger follows a dollar from warrant to payment", () => {
  const books = stepped().given("701", "153 300", "176 200", "301 50");
  expect(books.ledger()).toEqual({
    101000: "850.00",
    310100: "-900.00",
    310710: "50.00",
    570010: "-50.00",
    610000: "50.00",
    411900: "900.00",
    445000: "-100.00",
    451000: "-100.00",
    461000: "-300.00",
    470000: "-100.00",
    480100: "-250.00",
    490200: "-50.00",
  });
});

test("where the reservation is the obligation, nothing is ever only committed", () => {
  const books = funded({ program: { obligation_point: "reservation" } }).given(
    "126N 400",
    "153 100",
  );
  expect(books.ledger()).toMatchObject({ 461000: "-9600.00", 480100: "-400.00" });
  expect(books.ledger()).not.toHaveProperty("470000");
});

test("the postings come from the TAC table", () => {
  const own = {
    tac: "031",
    title: "Apportioned to an allotment",
    rule: "apportion",
    required: "program amount date",
    postings: "445000/461000",
  };
  const books = agency({ tables: { tacs: [own] } }).given("010 100", "020 100");
  books.when("031 60 program=CDB date=2025-09-01").records("031 60.00");
  expect(books.ledger()).toMatchObject({ 445000: "-40.00", 461000: "-60.00" });
});

test("a year names its own fund, and a blank year the X fund", () => {
  const appropriations = [
    { appropriation: "0162", year: "5", fiscal_year: "2025", title: "Annual" },
    { appropriation: "0163", year: "5", fiscal_year: "2025", title: "Annual only" },
  ];
  const books = agency({
    tables: { appropriations, programs: [{ program: "PHO", appropriation: "0163" }] },
  }).given("010 100 year=5");
  books.when("020 100").isRefused("006");
  books.when("020 100 year=5").posts();
  books.when("010 100 year=4").isRefused("235");
  books.when("010 100 program=PHO").isRefused("MISSING");
});
