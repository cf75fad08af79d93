import { expect, test } from "vitest";
import { given } from "../../scenario.fixture.ts";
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
