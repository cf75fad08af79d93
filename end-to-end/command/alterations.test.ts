import { afterAll, beforeAll, expect, test } from "vitest";
import { deflate, verifyAll } from "@fundline/platform";
import { SYSTEMS } from "../../packages/cli/src/systems.ts";
import { fileOf, PLAIN } from "../../packages/tracs/src/input/typed.fixture.ts";
import { openAgency, QUICK, USUAL_TABLES } from "../agency.fixture.ts";

const DAY = "2025-03-14";
const PAID = `batch,tac,program,year,allotment,region,area,project,amount,date,name,address,city,state,zip,document
${["010", "020", "030"].map((tac) => `H01,${tac},CDB,X,,,,,900,${DAY}`).join("\n")}
H01,040,CDB,X,A,,,,900,${DAY}
H01,080,CDB,X,A,05,,,900,${DAY}
H01,082,CDB,X,A,05,01,,900,${DAY}
H01,701,CDB,,,05,01,P1,,,City of Gary,401 Broadway,Gary,IN,46402
H01,176N,CDB,X,A,05,01,P1,500,${DAY}
H01,301,CDB,X,A,05,01,P1,100,${DAY},,,,,,D1
`;

let agency;
beforeAll(async () => {
  agency = await openAgency(QUICK);
  const contracts = "contract,project_number,subsidy_type,units\nIL060000001,07135001,1,100\n";
  await agency.loadTables({ ...USUAL_TABLES, contracts });
  const cases = "form,action,file_number,received\n930.1A,A,05-25-01-0001-1,2025-01-06\n";
  const files = { "paid.csv": PAID, "april.mat": fileOf(PLAIN), "cases.csv": cases };
  const paths = Object.entries(files).map((file) => agency.write(...file));
  const outcomes = await agency.process(DAY, ...paths);
  expect(outcomes.filter(({ status }) => status !== "posted")).toEqual([]);
  await agency.run("run", "daily", "--date", DAY, "--omit", "reports");
  expect((await agency.run("verify")).status).toBe(0);
});
afterAll(() => agency.close());

const copyOfRow = (seq, as) =>
  `create temporary table copied as select * from pas.journal where seq = ${seq};
   update copied set seq = ${as}; insert into pas.journal table copied`;

const otherBytes = `'\\x${(await deflate("other bytes")).toString("hex")}'`;

test.for([
  ["update pas.project set disbursed = 1", /P1: disbursed is stored as \$0.01/],
  ["delete from pas.project", /P1 is in the journal and has no stored record/],
  [
    "update pas.funding set subassigned = 1 where area = '01'",
    /01.*subassigned is stored as \$0.01/,
  ],
  [
    "update pas.ledger set debit = debit + 1 where account = '101000'",
    /fund 0162\/X.*account 101000/,
  ],
  [
    "update pas.journal set amount = 1 where seq = 2",
    /journal row 2 \(batch H01, line 3.* was altered/,
  ],
  ["delete from pas.journal where seq = 2", /journal rows 2 to 2 are missing/],
  [
    "delete from pas.journal where tac = '301'",
    /commit \d+ \(journal rows \d+ to 8\) does not match/,
  ],
  [copyOfRow(1, 9), /journal row 9 \(batch H01, line 2.* is in no commit/],
  ["update pas.schedule_item set gross = 1", /journal row 8 \(CDB P1\) is stored as \$0.01/],
  ["delete from pas.schedule_item", /journal row 8 \(CDB P1\) was passed over/],
  ["update pas.payment set amount = 1", /row 8 \(CDB P1\) charges \$100.00, and its payments have/],
  ["update pas.payment set project = 'P2'", /row 8 \(CDB P1\) differs from the record/],
  ["update tracs.version set requested = 1", /voucher 0000000001 is stored as .*\$0.01/],
  ["update tracs.version set month = '2025-05'", /voucher 0000000001 is stored as .*2025-05/],
  ["update tracs.version set contract = 'X'", /voucher 0000000001 is stored as .*contract X/],
  ["update tracs.version set offsets = 7", /voucher 0000000001 is stored as .*\$0.07/],
  ["delete from tracs.version", /voucher 0000000001 is stored as nothing/],
  ["delete from ccrs.master", /05-25-01-0001-1/],
  [`update pipeline.file_part set deflated = ${otherBytes}`, /input file 1 \(paid.csv\) no longer/],
  ["update pipeline.file_part set deflated = 'junk'", /input file 2 \(april.mat\) no longer/],
  ["delete from pipeline.output_part", /payment file \d+ \(treasury.*spr\) no longer/],
])("verify names the place after `%s`", async ([alteration, place]) => {
  const tx = await agency.db.connect();
  const found = [];
  try {
    await tx.query(`begin; set local session_replication_role = replica; ${alteration}`);
    for await (const { differences } of verifyAll(tx, SYSTEMS)) found.push(...differences);
  } finally {
    await tx.query("rollback").finally(() => tx.release());
  }
  expect(found.join("\n")).toMatch(place);
});
