import { expect, test } from "vitest";
import { tableOf, workbookOf } from "../input.fixture.ts";

const TABLE = "batch,tac,project,amount\nH01,301,A,25";
const ROWS = [{ batch: "H01", tac: "301", project: "A", amount: "25" }];
const list = (text) => text.split(/\s*\|\s*/);
const headed = (heading) => tableOf(TABLE.replace("amount", `"${heading}"`));

test.each(
  list(`Amount ($) | Amount (USD) | amount_usd | AmountUSD | USD Amount | Amount in dollars | Amount, US$
    | Amount (U.S. dollars) | Dollar amount | Amount [whole dollars] | Amount:`),
)("the heading %s is dollars", async (heading) => {
  expect((await headed(heading)).cells).toEqual(ROWS);
});

test("a second amount keeps its number beside a unit", async () => {
  expect((await headed("Amount 2 (USD)")).headings).toContain("amount_2");
});

test.each(
  list(
    "Amount (€) | Amount £ | Amount (EUR) | amount_cad | Amount (C$) | Amount in euros | Amount 2 (¥)",
  ),
)("the heading %s is another currency", (heading) =>
  expect(headed(heading)).rejects.toThrow(/^line 1, column D: .*currency other/),
);

test.each(
  list(`Amount (in thousands) | Amount ($000) | Amount (000s) | Amount ($K) | Amount (M) | amount_cents
    | Amount (USD millions) | Amount x 1,000 | Amount ('000)`),
)("the heading %s is a multiple", (heading) =>
  expect(headed(heading)).rejects.toThrow(/^line 1, column D: .*thousands/),
);

test.each(
  list(`(In thousands of dollars) | Dollars in Millions | $ thousands | Payments ($000) | $'000 | in $1,000s
    | (000s omitted) | Units: thousand | USD k | $MM | Thousands of U.S. dollars | in thousand USD | K$
    | "October" (in thousands) | Amounts in cents | October,,in millions | Figures are thousands`),
)("the title %s is a multiple", (title) =>
  expect(tableOf(`${title}\n${TABLE}`)).rejects.toThrow(/^line 1: the title .*thousands/),
);

test.each(
  list(
    "Payments in euros | Payments (€) | Currency:,THB | All in EUR | In Canadian dollars | October (CAD)",
  ),
)("the title %s is another currency", (title) =>
  expect(tableOf(`${title}\n${TABLE}`)).rejects.toThrow(/currency other/),
);

test.each(
  list(`Payments (in dollars) | Thousand Oaks payments | Grants in Thousand Oaks | The $5 million program
    | A two million dollar award | Total: $25,000 | "Awards over $1,000,000" | PAYMENTS IN ALL REGIONS
    | Help in thousands of homes | Euro Street | CAD system upgrade | Batch 000 | In dollars, not thousands
    | The $25K grants | Up to $ 1,000 | Form 1000 | Region 5 (CDB) | Attachment A $500 awards | Schedule K`),
)("the title %s gives no other unit", async (title) => {
  expect((await tableOf(`${title}\n${TABLE}`)).cells).toEqual(ROWS);
});

test("a unit counts under the headings, in a footnote, in repeated headings and in a worksheet's name", async () => {
  await expect(tableOf(TABLE.replace("\n", "\n,,,$000\n"))).rejects.toThrow(/^line 2: the note/);
  await expect(tableOf(`${TABLE}\nAmounts in thousands`)).rejects.toThrow(/^line 3: the note/);
  await expect(tableOf(`${TABLE}\nbatch,tac,project,Amount (€)`)).rejects.toThrow(
    /^line 3.*currency/,
  );
  const rows = TABLE.split("\n").map((line) => line.split(","));
  await expect(tableOf(workbookOf({ "Oct ($000)": rows }))).rejects.toThrow(/worksheet's name/);
});

test("a table with no amounts has no unit", async () => {
  expect((await tableOf("In thousands\nbatch,tac\nH01,701")).lines).toEqual([3]);
});
