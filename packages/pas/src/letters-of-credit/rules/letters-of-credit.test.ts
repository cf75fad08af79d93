import { describe, expect, test } from "vitest";
import { funded, MEDIA } from "../../scenario.fixture.ts";

const [L1, L2] = ["letter_of_credit=L1", "letter_of_credit=L2"];

describe.each(MEDIA)("on %s", (medium) => {
  const contracted = () =>
    funded({ medium, program: { letters_of_credit: "yes" } }).given("176N 1000");

  test("each letter and subprogram is drawn on by itself", () => {
    const books = contracted().follows(`
      276 300 ${L1} category_a=01      | posts
      276 200 ${L1} category_a=02      | posts
      276 400 ${L2}                    | posts
      376 200.01 ${L1} category_a=02   | refused 093
      376 200 ${L1} category_a=02      | posts
      376 150 ${L2}                    | posts
      376R 50 ${L2}                    | posts
      276R 300.01 ${L2}                | refused 075
      276R 300 ${L2}                   | posts`);
    expect(books.balances()).toMatchObject({
      letter_authorized: "600.00",
      letter_drawn: "300.00",
      disbursed: "300.00",
      "letter_drawn:L2:": "100.00",
    });
    expect(books.ledger()).toMatchObject({
      101000: "9700.00",
      480100: "-700.00",
      490200: "-300.00",
      610000: "300.00",
    });
  });

  test("what is undrawn can be neither paid another way nor cancelled", () => {
    contracted().follows(`
      276 800 ${L1}   | posts
      301 200.01      | refused 333
      301 150         | posts
      276 50.01 ${L2} | refused 333
      176C 50.01      | refused 141
      176CB           | refused 141
      176C 50         | posts
      376 800 ${L1}   | posts`);
  });

  test("276F raises the contract with the letter, within the subassignment", () => {
    const books = contracted();
    books
      .when(`276F 500 ${L1}`)
      .records("276 500.00", "176G 500.00", "153G 500.00", "126G 500.00", "101G 500.00");
    books.follows(`276F 8500.01 ${L1} | refused 026 038`);
    expect(books.ledger()).toMatchObject({ 461000: "-8500.00", 480100: "-1500.00" });
  });

  test("a draw is not recorded twice, nor paid again as a disbursement", () => {
    contracted().given(`276 500 ${L1}`, `376 100 ${L1} document=V1`).daysLater(1).follows(`
      376 100 ${L1} document=V1  | refused 290
      301 100 document=V1        | refused 290`);
  });
});
