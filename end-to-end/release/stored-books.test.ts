import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { RELEASES, restoreBooks, type RestoredBooks } from "./pinned.fixture.ts";
import { confirming } from "./src/clerks.ts";
import { voucher } from "./src/inputs.ts";
import { EXPORT_READINGS, REPORT_READINGS } from "./src/readings.ts";

// Each suite's tests go on from one another, on one copy of the books.

describe.for(RELEASES)("the sound books of release %s", (release) => {
  let books: RestoredBooks;
  beforeAll(async () => void (books = await restoreBooks(release, "sound")));
  afterAll(() => books?.close());

  test("every export and the main reports say what the release said", async () => {
    for (const reading of [...EXPORT_READINGS, ...REPORT_READINGS])
      await books.expectAsReleased(reading);
  });

  test("they verify, and no payment file is delivered again", async () => {
    await books.succeed("verify");
    expect(books.paid()).toEqual([]);
  });

  test("what was due is paid once, less its reversals, fees and offsets", async () => {
    expect(await books.pay("2025-11-21")).toEqual([
      "DALLAS 210000",
      "DUE 170000",
      "DUE 65000",
      "FEE 280000",
      "GROUP 80000",
      "OLD-PAID 150000",
      "RENT 940000",
      "RENT-OFFSET 800000",
    ]);
    expect(Object.values(books.outbox(/\.spr$/)).join("")).toMatch(/^02DALLAS .*600001/m);
    expect(await books.pay("2025-11-21")).toEqual([]);
  });

  test("what waited for an address or for funds is paid once it has them", async () => {
    await books.post(
      "2025-11-24",
      "701 project=NO-ADDRESS name=Found",
      "701 program=UDA project=OLD-WAITING name=Found",
      "176F 4000 program=SEC project=RENT-SHORT",
    );
    expect(await books.pay("2025-11-24")).toEqual([
      "NO-ADDRESS 130000",
      "OLD-WAITING 70000",
      "RENT-SHORT 500000",
    ]);
  });

  test("a payment or a voucher that the release sent is not sent again", async () => {
    const day = "2025-11-25";
    const outcomes = await books.enter(
      day,
      "301 4400 project=ACH document=A2",
      "301 750 project=RETURNED document=R1",
      "301 2500 program=UDA year=M project=OLD-PAID document=O5",
      "301 25 project=ACH document=A3",
    );
    expect(outcomes.map(({ status }) => status)).toEqual([...Array(3).fill("recycled"), "posted"]);
    const again = voucher(day, { contract: 1, month: "2025-12", dollars: 9300 });
    await books.process(day, books.write("again.mat", again));
    expect(await books.pay(day)).toEqual(["ACH 2500"]);
  });

  test("the release's schedules clear, its checks can come back, and the month closes", async () => {
    const day = "2025-11-26";
    await books.post(
      day,
      confirming("PHA010", 13_700, day),
      confirming("PHA011", 660, day),
      "320 660 project=SHRUNK document=S2 schedule=PH2002",
      "301 660 project=SHRUNK document=S2",
    );
    expect(await books.pay(day)).toEqual(["SHRUNK 66000"]);
    await books.succeed("run month-end --final --omit reports --date 2025-12-01");
    await books.succeed("verify");
  });
});

describe("the books in which release 0.1.0 let slips through", () => {
  let books: RestoredBooks;
  beforeAll(async () => void (books = await restoreBooks("0.1.0", "unsound")));
  afterAll(() => books?.close());

  test("every export says what the release said", async () => {
    for (const reading of EXPORT_READINGS) await books.expectAsReleased(reading);
  });

  test("verify reads them to the end", async () => {
    const { status, stderr } = await books.run("verify");
    expect(status, stderr).toBeLessThan(2);
  });

  test("a sound project is still posted to and paid", async () => {
    await books.post("2025-03-13", "301 250 project=SOUND document=V8");
    const paid = await books.pay("2025-03-13");
    expect(paid.filter((payment) => !payment.startsWith("PLANTED"))).toEqual([
      "SOUND 10000",
      "SOUND 25000",
    ]);
  });
});
