import fc from "fast-check";
import { openAgency, QUICK, USUAL_TABLES } from "../../agency.fixture.ts";
import { withReaders } from "./readers.fixture.ts";

// Seeded books from September to November 1985. At the year-end, fund 0164 expires and 0163 is merged.

const TABLES = {
  areas: USUAL_TABLES.areas,
  appropriations: `${USUAL_TABLES.appropriations}0163,2,1982,1985,Operating\n0163,3,1983,1985,Operating\n0164,5,1985,1985,Shelter\n0170,X,,,Action Grants\n`,
  programs: `${USUAL_TABLES.programs}OPS,Operating,0163,reservation,obligation,contract
ESG,Shelter,0164,obligation,obligation,contract
UDA,Action Grants,0170,reservation,reservation,contract\n`,
};

const WITH_LETTERS = `program,name,appropriation,consumption,obligation_point,last_stage,letters_of_credit
LOC,Letters,0162,reservation,obligation,contract,yes\n`;

const FUNDS = ["program=CDB", "program=OPS year=3", "program=ESG year=5", "program=UDA"];
const AREAS = ["region=05 area=01", "region=05 area=02", "region=06 area=01"];
const PROJECTS = FUNDS.flatMap((fund) =>
  [...AREAS, ...AREAS].map((area, n) => `${fund} ${area} project=P${n}`),
);

const OPENING = [
  ...FUNDS.flatMap((fund) => [
    ...[
      "010 900000",
      "020 800000",
      "030 700000",
      "040 600000",
      "080 300000",
      "080 200000 region=06",
    ].map((step) => `${step} ${fund}`),
    ...AREAS.map((area) => `082 100000 ${fund} ${area}`),
  ]),
  ...PROJECTS.flatMap((project) => [
    `701 ${project.replace(/ year=./, "")}`,
    `176N 9000 ${project}`,
    `301 2000 ${project}`,
  ]),
].join("\n");

const TACS =
  "101 126F 153F 176F 176RF 176C 176D 153D 126D 176DB 301 301 301R 401 411 411 178".split(" ");

/** Whatever the rules refuse is left waiting, and some of it posts later. */
function activity(seed) {
  const transaction = fc.tuple(
    fc.constantFrom(...TACS),
    fc.integer({ min: 1, max: 40_000 }),
    fc.constantFrom(...PROJECTS),
  );
  const drawn = fc
    .sample(fc.noBias(transaction), { seed, numRuns: 300 })
    .map(([tac, amount, project], n) => {
      const document = tac === "178" ? `document=U${n}` : "";
      return `${tac} ${tac.endsWith("B") ? "" : (amount / 100).toFixed(2)} ${project} ${document}`;
    });
  return [...drawn, `050 ${seed}00 program=CDB to_program=UDA`, "024 300", `025 ${seed}0`].join(
    "\n",
  );
}

/** `events` gives more transactions for some of the days, and for 1 October, before the year is closed. */
export async function openGeneratedBooks(events = {}) {
  const books = withReaders(await openAgency(QUICK), {
    program: "CDB",
    allotment: "A",
    region: "05",
    area: "01",
  });
  const close = (day, routine) => books.routine(day, routine, "--final", "--omit", "reports");
  const happen = (day) => events[day] && books.post(day, events[day]);
  await books.loadTables(TABLES);
  await books.loadTables({ programs: WITH_LETTERS });
  await books.post("1985-09-01", OPENING);
  await happen("1985-09-01");
  await books.enter("1985-09-15", activity(1));
  await close("1985-09-30", "month-end");
  // A fund is merged two years after it expires. This spares the test 24 month-ends.
  await books.db.query(
    `insert into pipeline.table_change (submission_id, table_name, key, before, after)
     select (select max(id) from pipeline.submission), table_name, key, after, after::jsonb || '{"available_through": "1983"}'
     from pipeline.table_change where table_name = 'appropriations' and key like '0163%'`,
  );
  await happen("1985-10-01");
  await close("1985-10-02", "year-end");
  await books.enter("1985-10-15", activity(2));
  await happen("1985-10-15");
  await close("1985-10-31", "month-end");
  await books.enter("1985-11-14", activity(3));
  await happen("1985-11-14");
  return books;
}
