import { describe, expect, test } from "vitest";
import { agency, funded, MEDIA } from "../../scenario.fixture.ts";

const change = (line, field, value = "") =>
  `801 target_batch=HA1 target_line=${line} field=${field} value=${value}`;
const remove = (line) => `802 target_batch=HA1 target_line=${line}`;

describe.each(MEDIA)("on %s", (medium) => {
  function held() {
    const books = funded({ medium }).given("176N 1000");
    books.enter("301 5000 batch=HA1", "301 7 project=P9 batch=HA1");
    return books;
  }

  test("a change shows before and after, and the transaction posts in the same cycle", () => {
    const books = held();
    const results = books.enter(change(2, "amount", "500.00"));
    const [{ before, after }] = results[0].amendments;
    expect(JSON.stringify([before, after])).toMatch(
      medium === "cards" ? /0000000500000.*0000000050000/ : /"5000".*"500.00"/,
    );
    expect(results.released).toMatchObject([{ batch: "HA1", line: 2, entries: ["301 500.00"] }]);
    expect(books.waiting()).toEqual(["HA1 3 032"]);
    books.when(change(2, "amount", "400.00")).isRefused("138");
    expect(books.balances().disbursed).toBe("500.00");
  });

  test("an amount with no point is cents on a card, and dollars in a spreadsheet", () => {
    const { released } = held().enter(change(2, "amount", "500"));
    expect(released[0].entries).toEqual([medium === "cards" ? "301 5.00" : "301 500.00"]);
  });

  test("a changed transaction is edited afresh", () => {
    expect(
      held()
        .given(change(3, "region", "11"), change(2, "date"))
        .waiting(),
    ).toEqual(["HA1 2 MISSING 067", "HA1 3 025"]);
  });

  test.each([
    [change(2, "batch", "HA2"), "138"],
    [change(2, "tac", "176"), "138"],
    [change(2, "modifier", "R"), "138"],
    [change(2, "8-9", "RC"), "138"],
    [change(2, "colour", "red"), "138"],
    [change(2, "amount", "much"), "138"],
    [change(0, "amount", "1.00"), "138"],
    [change(9, "amount", "1.00"), "138"],
    [remove(9), "112"],
    [`${remove(2)} from=5`, "140"],
  ])("%s is rejected with %s", (correction, code) => {
    const books = held();
    const before = structuredClone([...books.books.recycle.values()]);
    expect(books.when(correction)).toMatchObject({ status: "rejected", codes: [code] });
    expect([...books.books.recycle.values()]).toEqual(before);
  });

  test("a deletion takes one line, or with line 0 the whole batch, for good", () => {
    expect(held().given(remove(2)).waiting()).toEqual(["HA1 3 032"]);
    const books = held().given(remove(0));
    expect([books.waiting(), books.enter("176F 5000").released]).toEqual([[], []]);
  });
});

describe("a batch that is out of balance", () => {
  const CARDS = [
    "HA1000  000003000000000001500",
    "HA1010  CDB   X          0000000001000091525",
    "HA1010  CDB   X          0000000005000091525",
  ].join("\n");
  const ROWS =
    "batch,tac,program,amount,date,count\nHA1,010,CDB,10,9/15/25,\nHA1,010,CDB,50,9/15/25,\nHA1,000,,15,,3\n";

  describe.each([
    ["cards", CARDS],
    ["rows", ROWS],
  ])("of %s", (_, file) => {
    test.each([
      ["its header", [change(0, "amount", "60")], ["010 10.00", "010 50.00"]],
      ["the wrong line", [change(3, "amount", "5")], ["010 10.00", "010 5.00"]],
      [
        "a deletion and both totals",
        [remove(3), change(0, "amount", "10"), change(0, "count", "2")],
        ["010 10.00"],
      ],
      ["too little", [remove(3), change(0, "amount", "10")], []],
    ])("mending %s", async (_what, corrections, posted) => {
      const books = agency();
      await books.file(file);
      expect(books.enter(corrections).released.flatMap(({ entries }) => entries)).toEqual(posted);
    });
  });

  test("for want of a header can be given one", async () => {
    const books = agency();
    await books.file(CARDS.slice(CARDS.indexOf("\n") + 1));
    expect(books.enter(change(0, "count", "3"), change(0, "amount", "60")).released).toHaveLength(
      2,
    );
  });

  test("has its columns overtyped, but only with what fits them", async () => {
    const books = agency();
    await books.file(CARDS);
    books.when(change(3, "14-15", "\u{1F600}")).isRefused("138");
    books.when(change(3, "35-38", "00500")).isRefused("138");
    expect(books.enter(change(3, "35-38", "0500")).released).toHaveLength(2);
  });
});
