import { describe, expect, test } from "vitest";
import { agency, funded, given, TODAY } from "../../scenario.fixture.ts";
import { writeBatch } from "../../write-cards.ts";

const card = (tac, amount, fields = {}) => ({
  tac,
  amount,
  program: "CDB",
  allotment: "A",
  region: "05",
  area: "01",
  project: "P1",
  date: TODAY,
  ...fields,
});

const summary = (results) => results.map(({ status, codes }) => [status, ...codes].join(" "));

const overtype = (text, line, column, typed) =>
  text
    .split("\n")
    .map((old, at) =>
      at === line - 1
        ? old.slice(0, column - 1) + typed + old.slice(column - 1 + typed.length)
        : old,
    )
    .join("\n");

describe("batch control totals", () => {
  const batch = writeBatch("HA1", [card("176N", 100_00n), card("176F", 50_00n)]);

  test("a batch that agrees with its header posts", async () => {
    expect(summary(await funded().file(batch))).toEqual(["posted", "posted"]);
  });

  test.each([
    ["count", 14, "4"],
    ["amount", 29, "1"],
    ["second amount", 44, "1"],
    ["unreadable amount", 20, "X"],
  ])("a wrong %s holds the whole batch, with each line still checked", async (_, column, typed) => {
    const books = funded();
    expect(summary(await books.file(overtype(batch, 1, column, typed)))).toEqual([
      "recycled 104",
      "recycled 104 032",
    ]);
    expect(books.enter().released).toEqual([]);
  });

  test("cards need a header", async () => {
    expect(summary(await funded().file(batch.split("\n")[1]))).toEqual(["recycled 104"]);
  });

  test("an unknown TAC is in the count but not the amount, and is not kept", async () => {
    const unknown = overtype(batch, 3, 4, "999 ");
    expect(summary(await funded().file(unknown))).toEqual(["recycled 104", "rejected 037"]);
    expect(summary(await funded().file(overtype(unknown, 1, 25, "10000")))).toEqual([
      "posted",
      "rejected 037",
    ]);
  });

  test("a batch is judged whole, though it spans chunks", async () => {
    const large = writeBatch(
      "HA1",
      Array.from({ length: 10_050 }, () => card("101", 1n)),
    );
    const results = await funded().file(overtype(large, 10_051, 53, "2"));
    expect(new Set(summary(results))).toEqual(new Set(["recycled 104"]));
  });

  const rows =
    "batch,tac,program,amount,date,count\nHA1,010,CDB,10,9/1/2025,\nHA2,010,CDB,20,9/1/2025,\nHA1,010,CDB,30,9/1/2025,\n";

  test("a spreadsheet needs none, unless a setting says so", async () => {
    expect(summary(await agency().file(rows))).toEqual(["posted", "posted", "posted"]);
    expect(summary(await agency({ requireControlTotals: true }).file(rows))).toEqual(
      Array(3).fill("recycled 104"),
    );
  });

  test("a spreadsheet's header covers its batch's rows wherever they are", async () => {
    expect(summary(await agency().file(`${rows}HA1,000,,40,,3\n`))).toEqual([
      "posted",
      "posted",
      "posted",
    ]);
    expect(summary(await agency().file(`${rows}HA1,000,,41,,3\n`))).toEqual([
      "recycled 104",
      "posted",
      "recycled 104",
    ]);
  });
});

describe("a batch number", () => {
  test("is free again after ten clear days", () => {
    const books = given("010 1 batch=HA1");
    expect(books.daysLater(9).when("010 2 batch=HA1")).toMatchObject({
      status: "dropped",
      codes: ["DUPLICATE-BATCH"],
    });
    books.daysLater(1).when("010 3 batch=HA1").posts();
  });

  test("is not clear while any of its transactions waits", () => {
    const books = agency();
    books.when("020 5 batch=HA1").isRefused("006");
    books.daysLater(30).when("010 1 batch=HA1").isRefused("DUPLICATE-BATCH");
    expect(books.enter("010 5 date=2025-09-01").released).toHaveLength(1);
    books.daysLater(9).when("010 1 batch=HA1").isRefused("DUPLICATE-BATCH");
    books.daysLater(1).when("010 1 batch=HA1 date=2025-09-01").posts();
  });

  test("cannot be used twice in one file", async () => {
    const twice = writeBatch("HA1", [card("101", 1n)]) + writeBatch("HA1", [card("101", 2n)]);
    expect(summary(await funded().file(twice))).toEqual(["posted", "dropped DUPLICATE-BATCH"]);
  });

  test("cannot be used, or tied up, by a sender who is held to another office", async () => {
    const books = funded();
    const batch = writeBatch("HA1", [card("101", 1n)]);
    expect(summary(await books.file(batch, "5"))).toEqual(["rejected 140"]);
    expect(summary(await books.file(batch))).toEqual(["posted"]);
  });
});

describe("the recycle file", () => {
  test("is not tried in the cycle that a transaction arrives in", () => {
    const books = agency();
    const first = books.enter("020 5", "010 5");
    expect([summary(first), first.released]).toEqual([["recycled 006", "posted"], []]);
    expect(books.enter().released).toHaveLength(1);
  });

  test("is tried once a cycle, oldest first, after the new input", () => {
    const books = agency();
    books.enter("030 5", "020 5", "020 4");
    expect(books.enter("010 5").released).toMatchObject([{ entries: ["020 5.00"] }]);
    expect(books.enter().released).toMatchObject([{ entries: ["030 5.00"] }]);
    expect(books.books.recycle.size).toBe(1);
  });

  test("a transaction gets all its messages", () => {
    given("176N 10 project=P2")
      .when("301 20 project=P2 from=5 date=2025-09-16")
      .isRefused("067", "078", "271", "098");
  });
});

describe("dates", () => {
  test("a future date waits for its day", () => {
    const books = agency();
    books.when("010 5 date=2025-09-17").isRefused("098");
    expect(books.daysLater(1).enter().released).toHaveLength(0);
    expect(books.daysLater(1).enter().released).toHaveLength(1);
  });

  test("a date after the open month waits for its month", () => {
    const books = agency().daysLater(20);
    books.when("010 5 date=2025-10-01").isRefused("098");
    expect(books.on("2025-10-05").enter().released).toHaveLength(1);
  });

  test("an earlier date posts in the open month, and is kept", () => {
    const { books } = agency().given("010 5 date=1999-01-02");
    expect(books.changes.journal).toMatchObject([{ effectiveOn: "1999-01-02", month: "2025-09" }]);
  });

  test.each([
    ["091535", ["098"]],
    ["091635", []],
  ])("a card's %s is at most ten years ahead", async (punched, codes) => {
    const [result] = await funded().file(
      overtype(writeBatch("HA1", [card("101", 1n)]), 2, 54, punched),
    );
    expect(result.codes).toEqual(codes);
  });
});

describe("a card's fields", () => {
  test.each([
    [9, "ZZZ", "023", "9-11"],
    [9, "   ", "MISSING", "9-11"],
    [12, "Q", "235", "12"],
    [13, "*", "096", "13"],
    [14, "11", "025", "14-15"],
    [16, "09", "119", "16-17"],
    [23, "=1", "115", "23-37"],
    [54, "023025", "INVALID", "54-59"],
    [74, "PH0001", "PRESENT", "74-79"],
    [80, "X", "259", "80"],
    [81, "X", "COLUMNS", "81"],
  ])("column %i typed as %j gives %s", async (column, typed, code, columns) => {
    const [result] = await funded().file(
      overtype(writeBatch("HA1", [card("101", 1n)]), 2, column, typed),
    );
    expect(result.findings).toMatchObject([{ code, columns }]);
  });

  test("a line cut inside its amount is not a smaller amount", async () => {
    const [header, line] = writeBatch("HA1", [card("101", 123_456_00n)]).split("\n");
    const [result] = await funded().file(`${header}\n${line.slice(0, 50)}\n`);
    expect(result.findings).toContainEqual(
      expect.objectContaining({ code: "097", columns: "41-53" }),
    );
  });
});

describe("a spreadsheet's cells", () => {
  test("are read as people and spreadsheets write them", async () => {
    const csv =
      'Batch;TAC;Program;Allotment;Region;Area;Project;Amount;Date;Notes\nha1;176n;cdb;a;5;1;p1;"1.234,50";Sep 1, 2025;x\n';
    const books = funded();
    (await books.file(csv))[0].posts();
    expect(books.balances().contracted).toBe("1234.50");
  });

  test.each([
    ["101 0", "097"],
    ["101 -5", "097"],
    ["101 1.005", "097"],
    ["101 100000000000", "097"],
    ["101 5 project=1.23E+11", "115"],
    ["101 5 date=", "MISSING"],
    ["010 5 region=05", "PRESENT"],
  ])(
    "%s is refused with %s",
    (transaction, code) => void funded().when(transaction).isRefused(code),
  );
});
