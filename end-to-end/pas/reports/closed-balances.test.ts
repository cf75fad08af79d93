import { readdirSync, readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { inquiries } from "@fundline/pas";
import { select, snapshot, withConnection } from "@fundline/platform";
import { render } from "@fundline/shared";
import { afterAll, beforeAll, expect, test } from "vitest";
import { CHAIN } from "../../../packages/pas/src/books/rules/balances.ts";
import { verifyClosedBalances } from "../../../packages/pas/src/books/store/closed-balances.ts";
import { REPORTS } from "../../../packages/pas/src/outbox/catalogue.ts";
import { openReport } from "../../../packages/pas/src/reports/definition.ts";
import { sharedView } from "../../../packages/pas/src/reports/sharing.ts";
import { requestedView, viewAt } from "../../../packages/pas/src/reports/view.ts";
import { RULEBOOK } from "../../../packages/pas/src/subjects.ts";
import { funding } from "../../shorthand.fixture.ts";
import { openGeneratedBooks } from "./generated-books.fixture.ts";

const LETTER = "program=LOC project=DRAWN letter_of_credit=LC1";

const MERGED = "program=OPS year=2 project=MERGED";

const EVENTS = {
  "1985-09-01": `701 project=DONE
    176N 50 project=DONE
    301 50 project=DONE
    176N 70 project=MOVED project_name=Water_main
    176N 80 project=IDLE date=1985-01-10
    ${funding(900, "program=LOC").join("\n")}
    ${funding(500, "program=OPS year=2").join("\n")}
    701 program=OPS project=MERGED
    176N 400 ${MERGED}
    301 300 ${MERGED}
    401 25 ${MERGED}
    176N 900 program=LOC project=DRAWN
    276 800 ${LETTER}
    376 100 ${LETTER}`,
  "1985-10-01": `176F 5 project=MOVED area=02
    376 20 ${LETTER}`,
  "1985-10-15": `701 project=LATE
    176N 60 project=LATE date=1985-08-04
    301 10 project=LATE date=1985-08-05`,
  "1985-11-14": `301 15 project=LATE date=1985-08-20
    176F 5 project=MOVED
    376 3 ${LETTER}`,
};

let books;
beforeAll(async () => void (books = await openGeneratedBooks(EVENTS)));
afterAll(() => books?.close());

/** The same view, added up from the journal's first row, with nothing that a close wrote down. */
async function fromFirstRow(view) {
  const { tx, journal, month, yearStart } = view;
  const places = new Map();
  const accounts = { now: [], beforeClosing: [], opening: [] };
  for (const row of await select(tx, `select * from ${journal} j order by seq`)) {
    const { fund, allotment, program, region, area, project, effective_on } = row;
    const at = { fund, allotment, program, region, area, project };
    const key = Object.values(at).join("|");
    const place = places.get(key) ?? at;
    places.set(key, place);
    const earlier = { month: row.month < month, year: row.month < yearStart, all: false };
    for (const [span, before] of Object.entries(earlier)) {
      for (const name of CHAIN)
        place[`${name}_${span}`] =
          (place[`${name}_${span}`] ?? 0n) + (before ? 0n : (row[name] ?? 0n));
      const column = span === "all" ? "other" : before && `other_before_${span}`;
      for (const [name, amount] of Object.entries((column && row.other) || {}))
        place[column] = {
          ...place[column],
          [name]: (place[column]?.[name] ?? 0n) + BigInt(amount),
        };
    }
    place.facts = { ...place.facts, ...row.facts };
    place.moved_away = row.modifier === "F" && !(row.prevalidated > 0n);
    for (const [name, counts] of Object.entries({
      last_entered_on: row.batch,
      last_reserved_on: row.reserved !== null,
      last_used_on: row.batch && row.amount > 0n && (row.contracted ?? row.disbursed) !== null,
    }))
      if (counts && effective_on > (place[name] ?? "")) place[name] = effective_on;

    for (const [, debit, credit, amount] of row.postings.matchAll(/(\d+)\/(\d+):(\d+)/g)) {
      const sides = [
        { fund, region, account: debit, debit: amount, credit: 0 },
        { fund, region, account: credit, debit: 0, credit: amount },
      ];
      accounts.now.push(...sides);
      if (row.month <= month) accounts.beforeClosing.push(...sides);
      if (earlier.year) accounts.opening.push(...sides);
    }
  }

  async function table(name, like, rows) {
    const json = JSON.stringify(rows, (_, value) =>
      typeof value === "bigint" ? `${value}` : value,
    );
    await tx.query(`create temporary table ${name} as select * from ${like} t with no data`);
    await tx.query(`insert into ${name} select * from json_populate_recordset(null::${name}, $1)`, [
      json,
    ]);
    return name;
  }
  for (const [name, rows] of Object.entries(accounts))
    accounts[name] = `(select fund, region, account, sum(debit) as debit, sum(credit) as credit
      from ${await table(`postings_${name}`, view.accounts.now, rows)} group by 1, 2, 3)`;
  return {
    ...view,
    balances: await table("places", view.balances, [...places.values()]),
    accounts,
    since: (start) => `month >= '${start}'`,
  };
}

const rolledBack = (work) =>
  withConnection(books.db, async (tx) => {
    await tx.query("begin");
    await work(tx);
    await tx.query("rollback");
  });

const printed = async (report, view, filters) =>
  text(render(await openReport(report, view, filters), "text"));

const asked = (request) => (tx) =>
  requestedView(tx, RULEBOOK, { today: "1985-12-01", filters: {}, ...request });

async function afterClosing(tx) {
  const [{ turn, period }] = await select(tx, "select * from pas.close where period = '1985-09C'");
  return viewAt(tx, RULEBOOK, { turn, period, asOf: "1985-09-30" });
}

async function onTrial(tx) {
  await books.routine("1985-11-30", "month-end", "--omit", "reports");
  const [{ turn }] = await select(tx, "select max(turn) as turn from pas.trial_row");
  return viewAt(tx, RULEBOOK, { turn, period: "1985-11", asOf: "1985-11-30", trial: true });
}

test("the books have a purge, a merge, a move, a back-dated entry and one before the closing entries", async () => {
  const [found] = await select(
    books.db,
    `select bool_or(tac = '991') as purge, bool_or(tac = '992' and project <> '') as merge,
            bool_or(modifier = 'F' and prevalidated < 0) as move, bool_or(month = '1985-11' and effective_on < '1985-09-01') as late,
            min(seq) filter (where month = '1985-10' and batch <> '') < min(seq) filter (where month = '1985-09C') as early
     from pas.journal`,
  );
  expect(found).toEqual({ purge: true, merge: true, move: true, late: true, early: true });
});

test.for([
  ["in the first month", asked({ asOf: "1985-09-15" })],
  ["of September", asked({ month: "1985-09" })],
  ["in October, before the year is closed", asked({ asOf: "1985-10-01" })],
  ["after the closing entries", afterClosing],
  ["in October", asked({ asOf: "1985-10-15" })],
  ["of October", asked({ month: "1985-10" })],
  ["between October's close and November's first entry", asked({ asOf: "1985-11-03" })],
  ["now", asked({})],
  ["of a trial month-end", onTrial],
])("every report %s says what the whole journal does", ([, open]) =>
  rolledBack(async (tx) => {
    const view = await open(tx);
    const [expected, ofSet] = [await fromFirstRow(view), await sharedView(view)];
    for (const report of REPORTS) {
      expect(await printed(report, view, {}), report.id).toBe(await printed(report, expected, {}));
      if (!report.regional) continue;
      const own = { region: "05" };
      expect(await printed(report, ofSet, own), report.id).toBe(
        await printed(report, expected, own),
      );
    }
  }),
);

test.for([{}, { region: "05", area: "01" }, { project: "LATE" }])(
  "the console's spending for %o goes by effective dates",
  async (place) => {
    const within = Object.entries(place).map(([part, code]) => `and ${part} = '${code}'`);
    const expected = await select(
      books.db,
      `select to_char(effective_on, 'YYYY-MM') as month, sum(disbursed) as amount from pas.journal
       where disbursed is not null and batch <> '' ${within.join(" ")} group by 1 order by 1`,
    );
    expect(expected[0]).toEqual({ month: "1985-08", amount: 2500n });
    expect(await inquiries.spendingByMonth(books.db, place)).toEqual(expected);
  },
);

test("a close writes only what moved", async () => {
  const sql = "select period, until from pas.closed_balance where project = $1 order by 1";
  expect(await select(books.db, sql, ["IDLE"])).toEqual([{ period: "1985-09", until: null }]);
  expect(await select(books.db, sql, ["DONE"])).toEqual([
    { period: "1985-09", until: "1985-09C" },
    { period: "1985-09C", until: "1985-10" },
    { period: "1985-10", until: null },
  ]);
});

test.for([
  ["closed-balances.sql", ["balance", "account", "spending"]],
  ["closed-award-accounts.sql", ["award_account"]],
])("the migration %s makes what the closes wrote", ([ending, names]) =>
  rolledBack(async (tx) => {
    const tables = names.map((name) => `pas.closed_${name}`);
    const folder = new URL("../../../packages/pas/migrations/", import.meta.url);
    const name = readdirSync(folder).find((file) => file.endsWith(ending));
    const stored = () =>
      select(
        tx,
        `${tables.map((table) => `select t::text from ${table} t`).join(" union all ")} order by 1`,
      );
    const written = await stored();
    await tx.query(`drop table ${tables}`);
    await tx.query(readFileSync(new URL(name, folder), "utf8"));
    expect(written.length).toBeGreaterThan(30 * names.length);
    expect(await stored()).toEqual(written);
  }),
);

test("verify goes through each closed period", async () => {
  const steps = [];
  const result = await snapshot(books.db, (tx) =>
    verifyClosedBalances(tx, (step) => steps.push(step)),
  );
  expect(result).toEqual({ check: "the stored balances of 3 closed periods", differences: [] });
  expect(steps.at(-1)).toBe("closed period 3 of 3");
  expect((await books.run("verify")).stdout).toContain(`ok     PAS: ${result.check}`);
});

const IDLE = "where project = 'IDLE'";

test.for([
  [
    `update pas.closed_balance set reserved = 1 ${IDLE}`,
    /IDLE: reserved is stored as \$0.01, and the journal gives \$80.00/,
  ],
  [
    `update pas.closed_balance set facts = '{"purgedIn": 1985}' ${IDLE}`,
    /IDLE: facts is stored as/,
  ],
  [
    `delete from pas.closed_balance ${IDLE}`,
    /^1985-09, .*IDLE is in the journal and has no stored balance/,
  ],
  [
    `insert into pas.closed_balance select * from pas.closed_balance ${IDLE}`,
    /IDLE has a stored balance that/,
  ],
  [
    `update pas.closed_balance set until = '1985-10' ${IDLE}`,
    /IDLE is stored as standing until 1985-10/,
  ],
  [
    "insert into pas.closed_account values ('1985-08', null, 'X', '', '1', 1, 0)",
    /the period is not closed/,
  ],
  [
    "update pas.closed_account set debit = debit + 1 where period = '1985-10'",
    /account \d+: debit is stored as/,
  ],
  [
    "update pas.closed_award_account set debit = debit + 1 where period = '1985-10'",
    /program \w+, project .*, account 4\d+: debit is stored as/,
  ],
  [
    "update pas.closed_spending set amount = 0 where effective_in = '1985-08'",
    /dated 1985-08: amount is stored as/,
  ],
])("verify finds: %s", ([alteration, message]) =>
  rolledBack(async (tx) => {
    await tx.query(alteration);
    expect((await verifyClosedBalances(tx, () => {})).differences[0]).toMatch(message);
  }),
);
