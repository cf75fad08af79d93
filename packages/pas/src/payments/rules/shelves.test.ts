import fc from "fast-check";
import { expect, test } from "vitest";
import { agency, funding } from "../../scenario.fixture.ts";
import { paidTwice } from "./audit.ts";

const PROJECTS = ["P1", "P2"];

const named = fc
  .tuple(
    fc.integer({ min: 1, max: 6 }),
    fc.constantFrom("V1", "V1", "V-01"),
    fc.constantFrom(...PROJECTS),
  )
  .map(([amount, document, project]) => ({
    amount,
    project,
    words: `${amount} document=${document} project=${project}`,
  }));

const ENTRIES = [
  ({ words }) => [`301 ${words}`],
  ({ words }) => [`301 ${words}`],
  ({ words }) => [`301 ${words} amount_2=0.25`],
  ({ words }) => [`301 ${words} schedule=PH1001`],
  ({ words }) => [`301R ${words}`],
  ({ words }) => [`301R ${words} schedule=PH1001`],
  ({ words }) => [`320 ${words} schedule=PH3001`],
  ({ words }) => [`320R ${words} schedule=PH3001`],
  ({ words, project }) => [`330 ${words} to_project=${project === "P1" ? "P2" : "P1"}`],
  // A count of two sinks the group, whose payment is then taken back.
  ...[1, 2].map((count) => ({ words, amount, project }) => [
    `310 ${amount} count=${count} project=${project}`,
    `311 ${words}`,
  ]),
];

const step = fc.record({
  lines: fc.tuple(fc.constantFrom(...ENTRIES), named).map(([entry, what]) => entry(what)),
  releases: fc.boolean(),
  pays: fc.boolean(),
});

/** All that is decided, with lists filed from this length. */
function decisions(steps, fewest) {
  const office = agency().given(
    funding(10_000),
    PROJECTS.flatMap((project) => [`176N 5000 project=${project}`, `701 project=${project}`]),
  );
  office.books.payments.shelving.fewest = fewest;
  const said = steps.map(({ lines, releases, pays }) => {
    const results = office.enter(lines);
    const released = releases && office.release(results.at(-1)).released;
    office.deleteWaiting();
    const run = pays && office.pay();
    return [results.map(({ findings }) => findings), released.length, run, run.until];
  });
  const moves = office.books.payments.moves.map(([{ id }, move]) => [id, move]);
  return { said, moves, twice: paidTwice(office.books, new Map()) };
}

test("filing a document's payments changes no decision", () => {
  const kinds = new Set();
  fc.assert(
    fc.property(fc.array(step, { minLength: 60, maxLength: 60 }), (steps) => {
      const plain = decisions(steps, Infinity);
      expect(decisions(steps, 0)).toEqual(plain);
      for (const [, { kind }] of plain.moves) kinds.add(kind);
    }),
    { seed: 17, numRuns: Number(process.env.FUZZ_RUNS ?? 12) },
  );
  expect([...kinds]).toEqual(
    expect.arrayContaining(["reverse", "return", "void", "reissue", "move-out", "release"]),
  );
});
