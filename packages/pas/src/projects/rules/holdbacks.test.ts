import { describe, expect, test } from "vitest";
import { funded, MEDIA } from "../../scenario.fixture.ts";

describe.each(MEDIA)("on %s", (medium) => {
  test("a holdback lies between what is paid and the contract, and zero lifts it", () => {
    const books = funded({ medium }).given("176N 1000", "301 100").follows(`
      180 900      | posts
      180 100.01   | refused 071
      180R 800.01  | refused 070
      301 800      | posts
      301 10       | posts 077
      301R 5       | posts
      180R 901     | refused 070
      180R 900     | posts
      301 95       | posts`);
    expect(books.balances()).not.toHaveProperty("holdback");
    expect(books.ledger()).toMatchObject({ 490200: "-1000.00", 101000: "9000.00" });
  });
});
