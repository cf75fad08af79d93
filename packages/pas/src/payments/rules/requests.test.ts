import { describe, expect, test } from "vitest";
import { agency, funding, given } from "../../scenario.fixture.ts";
import { answerFor } from "./requests.ts";

test.for([
  ["100", 150_00n, "$100.00"],
  ["400", 0n, "$250.00"],
])("a payment that a release sets off against %s says why it is smaller", ([over, paid, part]) => {
  const office = given("176N 1000", "301 400 document=V1");
  office.pay();
  office.daysLater(1).given(`301R ${over} document=V1`);
  office.release(office.when("301 250 document=V2"));
  office.pay();
  const own = office.books.payments.made.at(-1);
  expect(answerFor(own, [own], () => undefined)).toMatchObject({
    state: "paid",
    paid,
    reason: `${part} of it was set off against what its project had been overpaid`,
  });
});

describe("a voucher for $200.00, of which $20.00 is kept back", () => {
  const VOUCHER = "document=0000000008";
  function withVoucher() {
    const year = { appropriation: "0162", year: "5", fiscal_year: "2025", title: "Yearly" };
    const office = agency({ tables: { appropriations: [year] } }).given(funding("1000"), "701");
    office.given("176N 1000", `301 200 amount_2=20 ${VOUCHER}`);
    Object.assign(office.books.payments.made[0], { requested: true });
    return office;
  }

  test.for([
    ["200 amount_2=20", "P1 180.00"],
    ["150", "P1 150.00"],
    ["200", "P1 waits"],
    ["900 amount_2=20", "P1 waits"],
  ])("is withdrawn, and entered again as %s: %s", ([figures, outcome]) => {
    const office = withVoucher().given(`301R 200 ${VOUCHER}`, `301 ${figures} ${VOUCHER}`);
    expect(office.pay()).toEqual([outcome]);
  });

  test("is not paid whole under its number without the zeros", () => {
    const office = withVoucher().given(`301R 200 ${VOUCHER}`, "301 200 document=8");
    expect(office.pay()).toEqual(["P1 waits"]);
  });

  test("is paid again in parts only up to its amount", () => {
    const parts = [`301 100 ${VOUCHER}`, `301 90 ${VOUCHER}`];
    const office = withVoucher().given(`301R 200 ${VOUCHER}`, parts);
    expect(office.pay().toSorted()).toEqual(["P1 100.00", "P1 waits"]);
  });

  test("is not paid again from another of its project's years", () => {
    const office = withVoucher().given(funding("500", "year=5"), "176N 500 year=5");
    office.when(`301 200 amount_2=20 year=5 ${VOUCHER}`).isRefused("290");
  });

  test("is not paid again when more than 18 months have passed", () => {
    const office = withVoucher();
    office.pay();
    office.on("2027-09-15").when(`301 200 amount_2=20 ${VOUCHER}`).isRefused("290");
  });

  test("is paid more once a person says so", () => {
    const office = withVoucher().given(`301R 200 ${VOUCHER}`);
    const again = office.when(`301 900 ${VOUCHER}`);
    expect(office.release(again).findings[0].detail).toContain("more than the $180.00");
    expect(office.pay()).toEqual(["P1 900.00"]);
  });

  test("is not paid by an invoice whose number is its own without the zeros", () => {
    const office = withVoucher().given("301 500 document=8");
    expect(office.pay()).toEqual(["P1 180.00", "P1 500.00"]);
    const { made } = office.books.payments;
    expect(answerFor(made[0], made, () => undefined).paid).toBe(180_00n);
  });
});
