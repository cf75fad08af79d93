import { describe, expect, test } from "vitest";
import { funded, MEDIA, TODAY } from "../../scenario.fixture.ts";

describe.each(MEDIA)("on %s", (medium) => {
  test("a project closes once nothing is open or owed, and then takes nothing", () => {
    const books = funded({ medium }).given("176N 1000", "301 600", "401 50").follows(`
      901     | refused 286 287
      411 50  | posts
      176CB   | posts
      901     | posts
      301R 1  | refused 288
      401 1   | refused 288
      126N 1  | refused 288`);
    expect(books.facts().closedOn).toBe(TODAY);
    expect(books.balances()).toMatchObject({ prevalidated: "550.00", disbursed: "550.00" });
  });

  test.each(["901R", "902"])("%s reopens it, and what waited posts", (tac) => {
    const books = funded({ medium }).given("176N 10", "301 10", "901");
    books.when("176F 5").isRefused("288");
    expect(books.enter(tac).released).toMatchObject([{ status: "posted" }]);
    expect(books.balances().contracted).toBe("15.00");
  });

  test("stages after the program's last do not keep a project open", () => {
    funded({ medium, program: { last_stage: "obligation" } })
      .given("153N 10", "301 10")
      .when("901")
      .posts();
  });
});
