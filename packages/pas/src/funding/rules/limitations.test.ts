import { describe, expect, test } from "vitest";
import { funded, funding, MEDIA, PROGRAM } from "../../scenario.fixture.ts";

const tables = {
  areas: [
    { region: "05", area: "01", name: "Gary", state: "IN" },
    { region: "05", area: "02", name: "Indianapolis", state: "IN" },
  ],
  appropriations: [{ appropriation: "0162", year: "5", fiscal_year: "2025", title: "Annual" }],
};

describe.each(MEDIA)("on %s", (medium) => {
  const limited = (program) =>
    funded({ medium, program, tables }).given("082R 5000", "082 5000 area=02");

  test("each level's limitation binds by itself, and none touches the ledger", () => {
    const books = limited({ limitations: "program region area" });
    const before = books.ledger();
    books.follows(`
      126N 1           | refused 044 045 046
      060 900          | posts
      062 800          | posts
      064 500          | posts
      064 500 area=02  | posts
      061 5 state=IN   | refused 073`);
    expect(books.ledger()).toEqual(before);
    books.follows(`
      126N 500                        | posts
      126N 300.01 project=P2 area=02  | refused 049
      126N 501 project=P2 area=02     | refused 048 049 050
      126N 300 project=P2 area=02     | posts
      060R 100                        | posts
      126C 200                        | posts
      064R 200                        | posts
      126F 0.01                       | refused 048`);
    expect(books.balances(PROGRAM)).toMatchObject({ program_limit: "800.00", reserved: "600.00" });
  });

  test("a state's limitation covers all its areas", () => {
    limited({ limitations: "state" }).follows(`
      061 700 state=IL                | posts
      126N 1                          | refused 047
      061 700 state=IN                | posts
      126N 400                        | posts
      126N 300.01 project=P2 area=02  | refused 069
      061R 300.01 state=IN            | refused 058
      061R 700 state=IL               | posts
      126N 300 project=P2 area=02     | posts`);
  });

  test("a program's limit covers all its years", () => {
    limited({ program_limit: "1000" }).given(funding("5000", "year=5")).follows(`
      126N 600            | posts
      126N 400.01 year=5  | refused 053
      126N 400 year=5     | posts`);
  });

  test("only the transaction that crosses the warning percentage is warned", () => {
    limited({ warning_percent: "80" }).follows(`
      126N 3999.99  | posts
      126F 0.01     | posts NEAR-LIMIT
      126F 1        | posts`);
  });
});
