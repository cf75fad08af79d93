import { describe, expect, test } from "vitest";
import { agency, funding } from "../../scenario.fixture.ts";

const CONTROLS = ["subassignment", "assignment", "program", "allotment", "apportionment"];
const withFunds = (program) => agency({ program }).given(funding("1000"));

test.for(CONTROLS)(
  "under %s control, the funds bound obligations that use up nothing",
  (control) => {
    const office = withFunds({ control, consumption: "contract" }).given("153N 800", "101 900");
    office.follows(`
    126 900      | posts
    153 200.01   | refused OVER-ALLOTMENT
    153 200      | posts
    153FX 5      | posts ${{ subassignment: "", assignment: "027", program: "028", allotment: "029", apportionment: "030" }[control]}
    153 1        | refused OVER-ALLOTMENT
    153R 5       | posts`);
  },
);

test("the point of obligation may be the reservation", () => {
  withFunds({ consumption: "contract", obligation_point: "reservation" }).follows(`
    126N 1000.01  | refused 026 OVER-ALLOTMENT
    126N 1000     | posts
    153 1000      | posts`);
});

test("funds that are obligated cannot be taken back", () => {
  withFunds({ consumption: "contract" }).given("153N 800", "082R 1000", "080R 1000").follows(`
    040R 200.01  | refused 012
    040R 200     | posts`);
  withFunds({ consumption: "contract", control: "apportionment" })
    .given("153N 800", "082R 1000", "080R 1000", "040R 1000")
    .follows("030R 200.01 | refused 012");
});

test("an X on a reservation covers its own project's obligations, until it is cancelled", () => {
  withFunds().follows(`
    126N 300 project=P2  | posts
    126NX 5000           | posts
    153 4000             | posts
    153 300 project=P2   | refused OVER-ALLOTMENT
    153CF                | posts
    153 300 project=P2   | posts
    126N 100             | posts
    153FX 900 project=P2 | posts
    153 100              | refused OVER-ALLOTMENT`);
});

describe("next year's fund", () => {
  const appropriations = [{ appropriation: "0162", year: "6", fiscal_year: "2026", title: "Next" }];
  const early = () =>
    agency({ tables: { appropriations } }).given(funding("1000", "year=6"), "010 9", "020 9");

  test("may be funded and reserved, but not obligated or transferred", () => {
    early().given("010 9 year=6", "020 9 year=6").follows(`
      126N 100 year=6                          | posts
      153 100 year=6                           | refused FUND-NOT-BEGUN
      176FX 2000 year=6                        | refused FUND-NOT-BEGUN
      050 9 to_program=CDB to_year=6           | refused FUND-NOT-BEGUN
      050 9 year=6 to_program=CDB to_year=X    | refused FUND-NOT-BEGUN`);
  });

  test("takes what is dated in its year once both the day and the month have come", () => {
    const office = early();
    office.enter("176N 5 year=6 date=2025-10-01", "176N 5 year=6 project=P2");
    office.books.openMonth = "2025-10";
    expect(office.enter().released).toEqual([]);
    expect(office.on("2025-10-01").enter().released).toHaveLength(1);
    expect(office.waiting()).toEqual([expect.stringMatching(/ 3 FUND-NOT-BEGUN$/)]);
  });
});
