import { describe, expect, test } from "vitest";
import { agency, funded, MEDIA } from "../../scenario.fixture.ts";

const onFile = ({ books }) => books.addresses.get("P1|CDB");

const BANK = "line_code=C routing=021000021 bank_account=12345678 account_type=C";

describe.each(MEDIA)("on %s", (medium) => {
  test("lines go in from A, and the payee can be paid once it has B", () => {
    const books = agency({ medium }).follows(`
      701 line_code=B address=Broadway city=Gary  | refused 110
      701 line_code=A address= city=              | posts
      701 ${BANK}                                 | refused 111`);
    expect(books.books.payees.size).toBe(0);
    books.follows(`
      701 line_code=B address=Broadway city=Gary                | posts
      701 ${BANK}                                               | posts
      701 ${BANK}                                               | refused 133
      701 line_code=D address_2=Annex district=01 percent=100   | posts
      701 line_code=E officer=Treasurer officer_title=Acting    | posts`);
    expect(books.books.payees.size).toBe(1);
    expect(onFile(books).primary).toEqual({
      region: "05",
      area: "01",
      name: "City of Gary",
      state: "IN",
      zip: "46402",
      address: "Broadway",
      city: "Gary",
      routing: "021000021",
      bank_account: "12345678",
      account_type: "C",
      address_2: "Annex",
      district: "01",
      percent: "100",
      officer: "Treasurer",
      officer_title: "Acting",
    });
  });

  test("a change touches only what it gives, and a delete only its line", () => {
    const books = funded({ medium }).given(`701 ${BANK}`).follows(`
      702 line_code=B city=Hammond  | posts
      703 line_code=C               | posts
      703 line_code=C               | refused 136`);
    expect(onFile(books).primary).toMatchObject({ address: "401 Broadway", city: "Hammond" });
    expect(onFile(books).primary).not.toHaveProperty("bank_account");
  });

  test("a secondary address has no office or bank, and goes before the primary does", () => {
    const books = funded({ medium }).given("176N 100").follows(`
      701 address_code=S line_code=A name=Trustee region=05   | refused 118
      701 address_code=S line_code=A name=Trustee             | posts
      701 address_code=S line_code=C bank_account=12345678    | refused 132
      702 address_code=S line_code=A name=Receiver            | posts`);
    expect(onFile(books)).toMatchObject({
      primary: { name: "City of Gary" },
      secondary: { name: "Receiver" },
    });
    books.follows(`
      703 address_code=S  | posts
      301 1               | posts
      703                 | posts
      301 2               | refused 078`);
  });

  test("a region cannot redirect another's payments", () => {
    funded({ medium }).follows(`
      702 ${BANK} from=6                           | refused 140
      702 line_code=A region=06 area=01 from=6     | refused 140
      703 from=6                                   | refused 140
      702 ${BANK} from=L                           | refused 140
      702 ${BANK} from=5                           | posts`);
  });

  test("a refusal is not kept, and does not show the bank account", () => {
    const books = funded({ medium });
    const { status, findings } = books.when("702 line_code=C bank_account=98765*4321");
    expect([status, findings, books.waiting()]).toMatchObject([
      "rejected",
      [{ found: "******4321" }],
      [],
    ]);
  });
});
