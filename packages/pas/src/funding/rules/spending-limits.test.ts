import { describe, expect, test } from "vitest";
import { funded, MEDIA, REGION } from "../../scenario.fixture.ts";

describe.each(MEDIA)("on %s", (medium) => {
  const contracted = () => funded({ medium }).given("176N 1000");

  test("a program's holdback warns, and its limitation refuses", () => {
    contracted().follows(`
      071 100      | refused 046
      070 500      | posts
      071 100      | posts
      301 400      | posts
      301 50       | posts 089
      301 50.01    | refused 088 089
      071R 100.01  | refused 099
      071R 100     | posts
      301 50       | posts
      301R 20      | posts
      070R 20      | posts`);
  });

  test("a region's holdback refuses until it is released", () => {
    const books = contracted().follows(`
      073 100     | refused 044
      072 500     | posts
      073 100     | posts
      301 400.01  | refused 087
      301 400     | posts
      072R 1      | refused 107
      073R 60     | posts
      301 60      | posts`);
    expect(books.balances(REGION)).toMatchObject({
      region_spending: "500.00",
      region_holdback: "40.00",
      disbursed: "460.00",
    });
  });

  test("an area's limitation stops the system's payments, and records those made by hand", () => {
    contracted().follows(`
      074 100 area=02           | refused 015
      074 100                   | posts
      301 100                   | posts
      301 5 schedule=PH0001     | posts 085
      301 0.01                  | refused 084
      301R 1                    | posts
      074 10                    | posts
      301 6                     | posts`);
  });

  test("a limitation taken down to zero still binds", () => {
    contracted().given("070 5", "070R 5").when("301 1").isRefused("088");
  });
});
