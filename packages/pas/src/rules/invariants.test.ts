import fc from "fast-check";
import { expect, test } from "vitest";
import { CHAIN, STAGES } from "./balances.ts";
import { balance } from "./records.ts";
import { agency, funding } from "./scenario.fixture.ts";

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

const state = ({ books }) =>
  structuredClone([
    [...books.records]
      .map(([key, { place, balances, facts }]) => [key, place, balances, facts])
      .toSorted(),
    books.changes.journal.length,
  ]);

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
          const before = state(books);
          const { status, entries } = books.when(entered);
          books.books.recycle.clear();
          seen[status]++;
          if (entries.some((entry) => entry.startsWith("082RG"))) seen.recaptured++;
          if (status !== "posted") {
            expect(state(books)).toEqual(before);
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
            const below = records.filter(({ parent }) => parent === record);
            for (const name of CHAIN.filter((kept) =>
              below.some(({ balances }) => kept in balances),
            )) {
              expect(balance(record, name)).toBe(
                below.reduce((total, child) => total + balance(child, name), 0n),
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
