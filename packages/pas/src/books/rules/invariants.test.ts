import fc from "fast-check";
import { expect, test } from "vitest";
import { letterLines } from "../../letters-of-credit/rules/letters-of-credit.ts";
import { agency, funding, TODAY } from "../../scenario.fixture.ts";
import { CHAIN, STAGES } from "./balances.ts";
import { balance } from "./records.ts";

const SUFFIXES = ["", "R", "N", "NX", "F", "FX", "RF", "C", "D", "CB", "DB", "CF", "DF"];
const CODES = [
  ...["010", "020", "030", "040", "080", "082", "101", "301", "301", "301"].flatMap((tac) => [
    tac,
    `${tac}R`,
  ]),
  ...["126", "153", "176"].flatMap((tac) => [...SUFFIXES, "N", "F"].map((suffix) => tac + suffix)),
];

const transaction = fc
  .record({
    code: fc.constantFrom(...CODES),
    amount: fc.constantFrom("0.01", "50", "100", "250", "400", "999.99", "3000"),
    project: fc.constantFrom("P1 area=01", "P1 area=01", "P2 area=01", "P3 area=02", "P1 area=02"),
  })
  .map(({ code, amount, project }) => {
    const place =
      code >= "101" ? `project=${project}` : code.startsWith("082") ? project.slice(3) : "";
    return `${code} ${/[CD][BF]$/.test(code) ? "" : amount} ${place}`;
  });

const program = fc.constantFrom(
  ["reservation", "obligation", "contract"],
  ["obligation", "obligation", "contract"],
  ["contract", "reservation", "contract"],
  ["obligation", "reservation", "obligation"],
  ["reservation", "reservation", "reservation"],
);

const BALANCE_OF = { reservation: "reserved", obligation: "obligated", contract: "contracted" };

function expectOrdered(record, ...names) {
  const amounts = [...names.map((name) => balance(record, name)), 0n];
  expect(amounts, `${record.key}: ${names}`).toEqual(amounts.toSorted((a, b) => Number(b - a)));
}

test("no sequence breaks a balance rule or unbalances the ledger, and a refusal changes nothing", () => {
  const seen = { posted: 0, recycled: 0, recaptured: 0 };
  fc.assert(
    fc.property(
      program,
      fc.array(transaction, { minLength: 30, maxLength: 60 }),
      fc.integer({ min: 10, max: 30 }),
      ([consumption, obligation_point, last_stage], transactions, newYearAt) => {
        const books = agency({ program: { consumption, obligation_point, last_stage } }).given(
          funding("4000").slice(0, 5),
          ["082 2000", "082 1000 area=02", "701", "701 project=P2", "701 project=P3"],
        );
        let overridden = false;
        for (const [at, entered] of transactions.entries()) {
          if (at === newYearAt) books.on("2025-10-06");
          const before = books.state();
          const { status, entries } = books.when(entered);
          books.books.recycle.clear();
          seen[status]++;
          if (entries.some((entry) => entry.startsWith("082RG"))) seen.recaptured++;
          if (status !== "posted") {
            expect(books.state()).toEqual(before);
            continue;
          }

          overridden ||= /^\d+.X/.test(entered);
          const records = [...books.books.records.values()];
          for (const record of records) {
            const rules = [
              [["authorized", "realized", "apportioned", "allotted"]],
              [],
              [["allotted", "assigned"]],
              [["assigned", "subassigned"]],
              [overridden ? ["subassigned"] : ["subassigned", BALANCE_OF[consumption]]],
              [STAGES.slice(0, 4), [BALANCE_OF[last_stage], "disbursed"]],
            ];
            for (const names of rules[record.depth]) expectOrdered(record, ...names);
            const children = records.filter(({ parent }) => parent === record);
            for (const name of CHAIN.filter((kept) =>
              children.some(({ balances }) => kept in balances),
            )) {
              expect(balance(record, name)).toBe(
                children.reduce((total, child) => total + balance(child, name), 0n),
              );
            }
          }
          expect(books.brokenTiePoints()).toEqual([]);
        }
      },
    ),
    { seed: 1988, numRuns: 200 },
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
});

const LETTERS = ["letter_of_credit=L1", "letter_of_credit=L1 category_a=02"];
const reversible = (tacs, fields = "") =>
  tacs.split(" ").flatMap((tac) => [tac, tac, `${tac}R`].map((code) => `${code} $ ${fields}`));

/** `$` stands for the amount, and `,` parts the lines of a group. */
const FEATURES = [
  ...reversible("015 024 025 030 032 040 080 082 060 062 064 070 071 072 073 074"),
  ...reversible("020", "amount_2=50"),
  ...reversible("035", "amount_2=100 amount_3=50"),
  ...reversible("050", "to_program=CDB to_year=6"),
  ...reversible("180 301 301 302 411 411 412"),
  ...reversible("301", "amount_2=50"),
  ...reversible("401 401 403", `date=${TODAY}`),
  ...LETTERS.flatMap((letter) => [...reversible("276 376", letter), `276F $ ${letter}`]),
  ...["176F $", "176F $", "176RF $", "176C $", "176D $", "176CB", "176DB", "901"].map(
    (line) => `${line} project=P1`,
  ),
  ...["901", "901R", "902", "101 $", "101R $"].map((line) => `${line} project=P2`),
  "310 150 count=2, 311 100, 311 50",
  "310 900 count=2, 311 1000, 311R 100",
  "599 5 account=461000 debit_credit=1 account_2=445000 debit_credit_2=2 amount_2=5",
];

const featured = fc
  .tuple(
    fc.constantFrom(...FEATURES),
    fc.constantFrom("0.01", "50", "100", "400", "1500"),
    fc.constantFrom("CDB", "CDB", "ESG"),
  )
  .map(([lines, amount, code]) =>
    lines.split(", ").map((line) => `${line.replace("$", amount)} program=${code}`),
  );

const control = fc.constantFrom(
  "subassignment",
  "assignment",
  "program",
  "allotment",
  "apportionment",
);

function expectNothingOverspent(record) {
  const of = (name) => balance(record, name);
  const within = (used, allowed) => expect(used >= 0n && used <= allowed, record.key).toBe(true);
  if (record.depth === 0) {
    const inHand = of("realized") + of("resolution") + of("transferred") + of("reimbursed");
    within(of("reserved"), inHand);
    within(of("reserved"), of("apportioned") - of("unfunded"));
    within(of("allotted"), inHand);
  }
  if (record.depth < 5) return;
  expectOrdered(record, ...STAGES);
  within(of("letter_authorized") - of("letter_drawn"), of("contracted") - of("disbursed"));
  within(of("billed") - of("collected"), of("disbursed"));
  for (const { drawn, authorized } of letterLines(record)) within(drawn, authorized);
}

test("no mix of features and control levels overspends a fund or a project, or breaks a tie point", () => {
  const posted = new Set();
  fc.assert(
    fc.property(
      control,
      control,
      fc.array(featured, { minLength: 50, maxLength: 70 }),
      (first, second, cycles) => {
        const features = { letters_of_credit: "yes", limitations: "program region area" };
        const books = agency({
          program: { control: first, ...features },
          tables: {
            programs: [{ program: "ESG", control: second, letters_of_credit: "yes" }],
            appropriations: [
              { appropriation: "0162", year: "6", fiscal_year: "2026", title: "Annual" },
            ],
          },
        }).given(
          ["010 6000", "020 3000", "030 2600", "040 1200", "080 1100", "082 1000"],
          ["060 1500", "062 1500", "064 1500", "701", "176N 800", "301 200"],
          ["101 1 project=P2", "101R 1 project=P2"],
          ["040 1200", "080 1100", "082 1000", "701", "176N 200", "301 200"].map(
            (line) => `${line} program=ESG`,
          ),
        );
        for (const [at, lines] of cycles.entries()) {
          if (at === 35) books.on("2025-10-06");
          const before = books.state();
          const results = books.enter(lines);
          books.deleteWaiting();
          if (results.some(({ status }) => status !== "posted")) {
            expect(books.state()).toEqual(before);
            continue;
          }
          for (const line of lines) posted.add(line.slice(0, 3));
          for (const record of books.books.records.values()) expectNothingOverspent(record);
          expect(books.brokenTiePoints()).toEqual([]);
        }
      },
    ),
    { seed: 1988, numRuns: 120 },
  );
  expect(FEATURES.filter((line) => !posted.has(line.slice(0, 3)))).toEqual([]);
});
