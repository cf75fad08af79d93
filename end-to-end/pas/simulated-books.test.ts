import { snapshot, transaction } from "@fundline/platform";
import { expect, onTestFinished, test } from "vitest";
import { storeBalances } from "../../packages/pas/src/books/store/closed-balances.ts";
import { writeJournal } from "../../packages/pas/src/books/store/journal.ts";
import { recordClose } from "../../packages/pas/src/books/store/periods.ts";
import { checkOwnFiles } from "../../packages/pas/src/data-act/reports/own-check.ts";
import { viewOfMonth } from "../../packages/pas/src/outbox/exports.ts";
import { OPENING, PROGRAMS, YEARLY } from "../../tools/simulator/src/agency.ts";
import { inMemory } from "../../tools/simulator/src/drivers/memory/memory.ts";
import { emptyStore } from "../../tools/simulator/src/drivers/memory/store.ts";
import { onPostgres } from "../../tools/simulator/src/drivers/postgres.ts";
import { live } from "../../tools/simulator/src/life.ts";
import { carelessOffice } from "../../tools/simulator/src/office/office.ts";
import { newAgency } from "../agency.fixture.ts";
import { expectSameBalances, hledgerAvailable } from "../hledger.fixture.ts";

/** In the odd life funds are cancelled, and in the even one merged. Both have reimbursable awards. */
const SEEDS = (process.env.FUNDLINE_TEST_SEEDS ?? "12,13").split(",").map(Number);

const load = (table, rows) => ({ ...OPENING[0], words: [table], rows });

const MORE_TABLES = [
  load("appropriations", [{ appropriation: YEARLY, year: "M", title: "Merged" }]),
  load("object-classes", [{ max_oc_code: "410" }]),
  load("defc", [{ defc_code: "L" }, { defc_code: "Q" }]),
  load(
    "program-activities",
    Object.values(PROGRAMS).map(({ park, appropriation }) => ({
      park,
      aid: "086",
      main_acct: appropriation,
    })),
  ),
];

/** The simulator's office gives its awards no FAIN. */
function withFain(row) {
  const { project } = row.place;
  const facts = project ? { ...row.facts, fain: `F${project}` } : row.facts;
  return { ...row, facts, submissionId: 1 };
}

/** A life is lived in memory, for speed. Its journal is then stored, and closed where it was closed. */
async function storedLife(seed) {
  const store = emptyStore();
  const { steps, breach } = await live(
    async () => inMemory(store),
    (daybook) => carelessOffice(seed, daybook),
  );
  expect(breach).toBeUndefined();

  const agency = await newAgency({ from: "nothing" });
  const services = await onPostgres(agency.environment.DATABASE_URL, agency.home);
  onTestFinished(services.close);
  const funds = steps.filter(({ words }) => words[0] === "appropriations");
  for (const step of [...OPENING, ...funds, ...MORE_TABLES]) await services.take(step);
  await agency.run("migrate");

  let [written, turn] = [0, 1000];
  for (const [period, { on, rows }] of store.closes) {
    const journal = store.journal.slice(written, rows).map(withFain);
    written = rows;
    await transaction(agency.db, async (tx) => {
      const writing = { tx, submission: { turn: ++turn, processingDate: on } };
      await writeJournal(writing, {
        today: on,
        openMonth: period.slice(0, 7),
        changes: { journal },
      });
      await recordClose(writing, period);
      await storeBalances(writing);
    });
  }
  return { agency, months: [...store.closes.keys()].filter((period) => period.length === 7) };
}

test.for(SEEDS)(
  "every month of life %i passes the DATA Act's rules, and hledger's",
  async (seed) => {
    const { agency, months } = await storedLife(seed);
    const [passed, breaches] = [new Set(), []];
    for (const month of months) {
      const results = await snapshot(agency.db, async (tx) =>
        checkOwnFiles(await viewOfMonth(tx, { today: `${month}-01`, month })),
      );
      for (const { label, result, breaches: own } of results) {
        if (result === "passed") passed.add(label);
        for (const { tas, text, found, expected } of own)
          breaches.push(`${month} ${label} ${tas}: ${text}, ${found} against ${expected}`);
      }
    }
    expect(breaches).toEqual([]);
    expect([...passed]).toEqual(expect.arrayContaining(["A34", "B15", "B28", "C27.2"]));

    const ledger = await agency.export("ledger");
    if (seed === 13)
      expect(ledger.map(({ account }) => account)).toEqual(
        expect.arrayContaining(["435000", "465000", "487100", "488100", "497200"]),
      );
    if (hledgerAvailable)
      expectSameBalances((await agency.run("export", "hledger")).stdout, ledger);
  },
);
