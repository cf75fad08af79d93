import { pas } from "@fundline/pas";
import { select, snapshot } from "@fundline/platform";
import { expect, onTestFinished, test } from "vitest";
import { checkOwnFiles } from "../../packages/pas/src/data-act/reports/own-check.ts";
import { viewOfMonth } from "../../packages/pas/src/outbox/exports.ts";
import { OPENING, PROGRAMS } from "../../tools/simulator/src/agency.ts";
import { inMemory } from "../../tools/simulator/src/drivers/memory/memory.ts";
import { onPostgres } from "../../tools/simulator/src/drivers/postgres.ts";
import { live } from "../../tools/simulator/src/life.ts";
import { carelessOffice } from "../../tools/simulator/src/office/office.ts";
import { newAgency } from "../agency.fixture.ts";
import { expectSameBalances, hledgerAvailable } from "../hledger.fixture.ts";

/** Two short lives: in one funds are cancelled, and in the other merged. */
const SEEDS = (process.env.FUNDLINE_TEST_SEEDS ?? "9,12").split(",").map(Number);

const programs = Object.values(PROGRAMS);

const load = (table, rows) => ({ ...OPENING[0], words: [table], rows });

const LISTS = [
  load("object-classes", [{ max_oc_code: "410" }]),
  load("defc", [{ defc_code: "L" }, { defc_code: "Q" }]),
  load(
    "program-activities",
    programs.map(({ park, appropriation }) => ({ park, aid: "086", main_acct: appropriation })),
  ),
];

test.for(SEEDS)(
  "the books of the simulator's life %i pass the DATA Act's rules in every month, and hledger's",
  { timeout: 600_000 },
  async (seed) => {
    const { steps } = await live(
      async () => inMemory(),
      (daybook) => carelessOffice(seed, daybook),
    );
    const agency = await newAgency({ from: "nothing" });
    const { db, environment, home } = agency;
    const books = await onPostgres(environment.DATABASE_URL, home);
    onTestFinished(books.close);

    /** The simulator's office gives no FAINs, so they are mended before each close. */
    async function giveFains(day, at) {
      const rows = [];
      const [{ open_month: month } = {}] = await select(db, "select open_month from pas.books");
      await snapshot(db, async (tx) => {
        for await (const page of pas.exports["data-act-gaps"].rows(tx, {
          today: "2999-01-01",
          month,
        }))
          rows.push(
            ...page.map(({ program, fund, project }) => ({
              tac: "190",
              program,
              fund,
              project,
              fain: `F${project}`,
              date: `${month}-01`,
            })),
          );
      });
      const batch = `HZ${(at % 36).toString(36).toUpperCase()}`;
      if (rows.length > 0) await books.take({ day, verb: "send", words: [batch], rows });
    }

    let closes = 0;
    for (const step of [...OPENING, ...LISTS, ...steps]) {
      if (step.verb === "run" && step.words[0] === "month-end") await giveFains(step.day, closes++);
      await books.take(step);
    }

    const months = await select(
      db,
      "select period from pas.close where length(period) = 7 order by 1",
    );
    const [passed, breaches] = [new Set(), []];
    for (const { period: month } of months) {
      const results = await snapshot(db, async (tx) =>
        checkOwnFiles(await viewOfMonth(tx, { today: month, month })),
      );
      for (const { label, result, breaches: own } of results) {
        if (result === "passed") passed.add(label);
        breaches.push(
          ...own.map(
            ({ tas, text, found, expected }) =>
              `${month} ${label} ${tas} ${text} ${found} ${expected}`,
          ),
        );
      }
    }
    expect(breaches).toEqual([]);
    expect([...passed]).toEqual(expect.arrayContaining(["A34", "B15", "B28", "C27.2"]));

    await agency.run("migrate");
    const ledger = await agency.export("ledger");
    const moved = ledger.map(({ account }) => account);
    if (seed === 9)
      expect(moved).toEqual(expect.arrayContaining(["487100", "497200", "465000", "435000"]));
    if (hledgerAvailable)
      expectSameBalances((await agency.run("export", "hledger")).stdout, ledger);
  },
);
