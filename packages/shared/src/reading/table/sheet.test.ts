import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SPEC, tableOf, workbookOf } from "../input.fixture.ts";

const ROW = { batch: "H01", tac: "176", category_a: "01" };

test.each([
  ["commas", "batch,tac,category_a\nH01,176,01", 2],
  ["tabs", "batch\ttac\tname\tcategory_a\r\nH01\t176\t\t01\r\n", 2],
  ["tabs and quotes", 'batch\ttac\tname\tcategory_a\n"H01"\t"176"\t\t"01"', 2],
  ["semicolons", "batch;tac;category_a\rH01;176;01\r", 2],
  ["a declared separator", "sep=|\nbatch|tac|category_a\nH01|176|01", 3],
  ["padding", 'batch, "tac" , category_a \n H01 , "176" ,\xa001', 2],
  ["headings as words", "\ufeffBATCH,Tac,Category-A\nH01,176,01", 2],
  ["a wrapped heading", 'batch,tac,"Category\r\nA"\r\nH01,176,01', 3],
  ["a title", '"May" funding; final,,\n\n,,\nbatch,tac,category_a\nH01,176,01', 5],
  ["a title with an open quote", '"May\nbatch,tac,category_a\nH01,176,01', 3],
  ["empty rows and columns", "batch,tac,category_a,,\n\n,,\n  \nH01,176,01,,,,\n,,\n\x1a", 5],
  ["an index column", ",batch,tac,category_a\n0,H01,176,01\n1,,,", 2],
  ["a short row", "batch,tac,category_a,name\nH01,176,01", 2],
  ["repeated headings", "batch,tac,category_a\n\ufeffbatch,tac,category_a\nH01,176,01", 3],
])("a table with %s", async (_, content, line) => {
  expect(await tableOf(content)).toMatchObject({ lines: [line] });
  expect((await tableOf(content)).cells).toEqual([ROW]);
});

test("quotes that are part of a value stay in it", async () => {
  const { cells } = await tableOf('batch,tac,name\nA,="080",12" main\nB,1,"""Al"", Jr."');
  expect(cells).toEqual([
    { batch: "A", tac: '="080"', name: '12" main' },
    { batch: "B", tac: "1", name: '"Al", Jr.' },
  ]);
});

test("rows keep their lines when quoted cells span lines and blocks", async () => {
  const { lines, cells } = await tableOf(
    `batch,tac,name\n${'A,1,"a\n\nbcdefghij\nk"\n\n'.repeat(15_000)}`,
  );
  expect(lines).toEqual(Array.from({ length: 15_000 }, (_, at) => 2 + at * 5));
  expect(new Set(cells.map(({ name }) => name))).toEqual(new Set(["a\n\nbcdefghij\nk"]));
});

test("whatever a CSV writer writes is read back", async () => {
  const name = fc.string({ unit: fc.constantFrom(...'ab ,;\t"\né') });
  await fc.assert(
    fc.asyncProperty(
      fc.array(name),
      fc.constantFrom(",", ";", "\t"),
      fc.boolean(),
      async (names, delimiter, quoted) => {
        const rows = [["batch", "name", "tac"], ...names.map((text) => ["A", text, "1"])];
        const { cells } = await tableOf(stringify(rows, { delimiter, quoted }));
        expect(cells.map((row) => row.name ?? "")).toEqual(names.map((text) => text.trim()));
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

test.each(["H01176  0000000125000", "program,name\nCDB,Grants", "batch,tax,rate,county\n1,2,3,4"])(
  "%j is not this table",
  async (content) => expect(await tableOf(content)).toBeUndefined(),
);

test.each(
  [
    ["batch,tac,amuont", /^line 1, column C: .*"amuont".*Did you mean "amount"/],
    ["Title\nbacth,tac,amount", /^line 2, column A: .*Did you mean "batch"/],
    ["batch,tac,remarks", /column C: .*"remarks" is not known.*project/],
    ["batch,tac,Amount,amount", /column D: .*repeats column C/],
    ["batch,tac\nA,1\nA,1,x", /^line 3, column C: "x" is under no heading/],
    [",batch,tac\nx,A,1", /^line 2, column A: "x" is under no heading/],
    ["batch,tac,amount,amount_2\nA,1,1,250.00,", /^line 2, column amount: .*1,250.00 seems split/],
    ['batch,tac,name\nA,1,x\nA,1,"open\nA,2,y', /^line 3: a quote opens/],
    [`batch,tac,name\nA,1,"open\n${"A,2,y\n".repeat(99_000)}`, /^line 2: a quote opens/],
    ['batch,tac,name\nA,1,"open\nA,2,"next"\nA,3,z', /^line 2: a quoted cell/],
    ['batch,tac,name\n\nA,1,"Al" Smith', /^line 3: a quoted cell/],
    ["101,176,5.00\nbatch,tac,amount\nH01,176,6.00", /^line 1: this row looks like a record/],
  ].map(([content, cause]) => ({ content, cause })),
)("refused: $cause", async ({ content, cause }) => {
  await expect(tableOf(content)).rejects.toThrow(cause);
});

test("a required column that does not identify the table is asked for", async () => {
  await expect(tableOf("tac,amount", { ...SPEC, identifying: ["tac"] })).rejects.toThrow(
    /lack the column "batch"/,
  );
});

test("other columns may be ignored, but not a slip or a cell past the last heading", async () => {
  const spec = { ...SPEC, otherColumns: "ignore" };
  const table = await tableOf("tac,rate,account,batch\n1,2,3,A", spec);
  expect(table.headings).toEqual(["tac", "batch"]);
  expect(table.cells).toEqual([{ tac: "1", batch: "A" }]);
  await expect(tableOf("batch,tac,projet", spec)).rejects.toThrow(/Did you mean "project"/);
  await expect(tableOf("batch,tac\nA,1,x", spec)).rejects.toThrow(/under no heading/);
});

describe("conventions", () => {
  const column = (name, separator, values) =>
    tableOf(
      [["batch", "tac", name], ...values.map((value) => ["A", "1", value])]
        .map((row) => row.join(separator))
        .join("\n"),
    );

  test.each([
    [";", ["1.234", "12,5"], true],
    [";", ["1 234,50 $"], true],
    [";", ["1.234.567"], true],
    [";", ["1,234", "12.50"], false],
    [";", ["1234", "n/a"], false],
    ["\t", ["12,50"], true],
    ["\t", ["1,234"], false],
    [",", ['"12,50"'], false],
  ])("separator %j with %j: decimal comma %s", async (separator, values, decimalComma) => {
    expect(await column("amount", separator, values)).toMatchObject({ decimalComma });
  });

  test.each([
    [";", ["5", "1.234"], /^line 3, column amount: "1.234" may have/],
    [";", ["1,234"], /^line 2, column amount: "1,234" may have/],
    ["\t", ["1.000"], /may have/],
    [";", ["12,50", "12.50"], /^line 3.*"12,50" on line 2/],
  ])("separator %j with %j is refused", async (separator, values, cause) => {
    await expect(column("amount", separator, values)).rejects.toThrow(cause);
  });

  test("25.000 is doubted as a workbook's text, and in a CSV file with decimal commas", async () => {
    const typed = (...amounts) =>
      tableOf(
        workbookOf({
          Cards: [["batch", "tac", "amount"], ...amounts.map((cell) => ["A", 1, cell])],
        }),
      );
    await expect(typed("25.000", 19.99)).rejects.toThrow(/"25.000" may have/);
    await expect(column("amount", ",", ["25.000", '"19,99"'])).rejects.toThrow(/"25.000" may have/);
    expect((await typed("25.000", "1250.500")).lines).toEqual([2, 3]);
    expect((await column("amount", ",", ["25.000"])).lines).toEqual([2]);
  });

  test("one day-first date, however late, refuses the file", async () => {
    const dates = [...Array(50_000).fill("03/04/2025"), "13/04/2025 09:30"];
    await expect(column("date", ",", dates)).rejects.toThrow(
      /^line 50002, column date: .*day first/,
    );
  });

  test("a date that is impossible either way is left to its row", async () => {
    expect((await column("date", ",", ["13/45/2025", "31/02/2025"])).lines).toEqual([2, 3]);
  });

  test("dotted dates beside decimal commas must show their order", async () => {
    const content = "batch;tac;amount;date\nA;1;5,50;03.04.2025";
    await expect(tableOf(content)).rejects.toThrow(/may be day first/);
    expect((await tableOf(`${content}\nA;1;6;03.14.2025`)).lines).toEqual([2, 3]);
  });
});

test.each(["|", "~", "^"])("a table separated by %s need not say so", async (separator) => {
  const content = "batch,tac,category_a\n-----+---\nH01,176,01".replaceAll(",", separator);
  expect((await tableOf(content)).cells).toEqual([ROW]);
});

test("a lone dash is an empty cell", async () => {
  const { cells } = await tableOf(
    "batch,tac,category_a,amount,date,name\nH01,176,01, - ,–,—\n-,-,-,-,-,-",
  );
  expect(cells).toEqual([ROW]);
});

test("headings may come again in another case, but not in another order", async () => {
  const joined = (headings) => tableOf(`batch,tac,amount,amount_2\nA,1,5\n${headings}\nA,1,6`);
  expect((await joined("Batch,TAC,Amount,Amount 2")).lines).toEqual([2, 4]);
  await expect(joined("batch,tac,amount_2,amount")).rejects.toThrow(
    /^line 3: these headings differ/,
  );
});

test.each(["<style>td {}</style>", "\n <meta charset=utf-8>", "<!-- x -->", "MIME-Version: 1.0"])(
  "a page that starts with %j is called one, in any encoding",
  async (start) => {
    for (const encoding of ["utf8", "utf16le"]) {
      const page = Buffer.from(`\ufeff${start}\n<table></table>`, encoding);
      await expect(tableOf(page)).rejects.toThrow(/web page/);
    }
  },
);

describe("a code in plain text", () => {
  const projects = (...codes) =>
    tableOf(["batch,tac,project", ...codes.map((code) => `A,1,${code}`)].join("\n"));

  test.each([
    ...["12-Mar", "Mar-25", "1-Oct-25", "3/4/2025", "2025-03-01 00:00:00"].map((code) => [
      code,
      /into a date/,
    ]),
    ...["12345678901234500", "1234567890123450", "9007199254740992.0"].map((code) => [
      code,
      /15 digits/,
    ]),
  ])("%s is refused", (code, cause) => expect(projects(code)).rejects.toThrow(cause));

  test("is taken where no spreadsheet wrote it so, or where it is wrapped", async () => {
    const codes = [
      "MAR-25",
      "3-12",
      "25/417",
      "2/30/25",
      "123456789012000",
      "'12-Mar",
      '="12345678901234500"',
    ];
    expect((await projects(...codes)).cells.map(({ project }) => project)).toEqual(codes);
    expect((await projects("1234567890123450", "1234567890123451")).lines).toEqual([2, 3]);
  });
});

test("what is seen and not read is named", async () => {
  const table = [["October"], ["Prepared by", "Finance"], ["batch", "", "tac"], ["A", "x", 1]];
  const sheets = {
    Cards: table,
    More: [
      ["B", 2],
      ["C", 3],
    ],
    Empty: [],
    Lists: [["D"]],
  };
  const content = workbookOf(sheets, { hidden: ["Lists"] });
  expect((await tableOf(content, { ...SPEC, otherColumns: "ignore" })).unread).toEqual([
    "column B has no heading, and was not read",
    "line 2 was not read, being above the headings",
    'the worksheet "More" has 2 rows, and was not read; the table is on "Cards"',
  ]);
  expect((await tableOf("October\nbatch,tac\nA,1")).unread).toEqual([]);
});

test.each([0, 3000, 6000])(
  "a quoted row of many lines has the same limit after %i rows",
  async (ahead) => {
    const sheet = (length) => {
      const cell = "abcdefghi\n".repeat(length).slice(0, length - 'A,1,""'.length);
      return tableOf(`batch,tac,name\n${"A,2,y\n".repeat(ahead)}A,1,"${cell}"\n`);
    };
    expect((await sheet(65_536)).cells).toHaveLength(ahead + 1);
    await expect(sheet(65_537)).rejects.toThrow(/65,536 characters/);
  },
);
