import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { agencyWith, funding } from "../shorthand.fixture.ts";

const [NOW, OLD] = ["086-X-0162-000", "086-2021/2022-0205-000"];
const PAYEE = "City of Gary,401 Broadway,Gary,IN,46402";

const FUNDS = `fund,unobligated,program,region,area,cash
${NOW},"$1,000.00",,,,"$2,100.00"
${NOW},500,CDB,05,01,
${OLD},70,,,,
`;

const AWARDS = `fund,program,region,area,project,obligated,disbursed,name,address,city,state,zip,fain,starts,receivable,letter_of_credit,undrawn
${NOW},CDB,05,01,P1,900,400,${PAYEE},B-1,,25,,
${NOW},CDB,05,01,NEW,100,0,${PAYEE},B-2,2025-01-15,,,
${OLD},HOME,06,07,DRAWN,300,100,${PAYEE},,,,L1,200
`;

function opening(agency, funds, awards) {
  const files = [
    "--funds",
    agency.write("funds.csv", funds),
    "--awards",
    agency.write("awards.csv", awards),
  ];
  return (...flags) => agency.run("open", ...files, "--as-of", "2025-03-31", ...flags);
}

test("books open in mid-year with balances that are brought forward, and never paid", async () => {
  const agency = await agencyWith();
  const faulty = `${AWARDS}${NOW},CDB,05,01,P1,1,0\n${NOW},CDB,05,01,OVER,1,2\n${NOW},CDB,05,01,P9,1,0,,,,,,B-1\n`;
  const refused = await opening(agency, FUNDS, faulty)("--final");
  expect(refused.status).toBe(1);
  expect([...new Set(refused.stdout.match(/^\w+\.csv, line \d+/gm))]).toEqual([
    "funds.csv, line 4",
    ...[4, 5, 6, 7].map((line) => `awards.csv, line ${line}`),
  ]);
  expect(refused.stdout).toContain("1 fund, 1 program, 1 area. --create adds them");
  const short = await opening(agency, FUNDS.replace("2,100", "2,101"), AWARDS)("--create");
  expect(short.stdout).toContain("is given cash of $2,101.00");

  const open = opening(agency, FUNDS, AWARDS);
  expect((await open("--create")).stdout).toMatch(/101000 .* \$2,370\.00\n[^]*changed nothing/);
  expect(await agency.export("journal")).toEqual([]);
  expect(await agency.succeed("tables list programs")).not.toContain("HOME");
  expect((await open("--create", "--final")).status).toBe(0);
  expect((await open("--create", "--final")).stderr).toContain("already opened");

  await agency.post(
    "2025-04-02",
    ["176D 50", "411 25", "176C 10 project=NEW", "301 30 document=V1", "176N 500 project=MORE"],
    `376 200 program=HOME fund=${OLD} region=06 area=07 project=DRAWN allotment= letter_of_credit=L1 document=D1`,
  );
  await agency.succeed("run daily --date 2025-04-02 --omit reports");
  expect(agency.paid()).toEqual(["P1 3000"]);
  expect(await agency.succeed("report SF133")).toContain("run from 2025-04-01");
  const lines = parse(await agency.succeed("report SF133 --format csv"), { columns: true });
  const own = lines.filter(({ fund }) => fund === NOW).map(({ line, amount }) => [line, amount]);
  expect(Object.fromEntries(own)).toMatchObject({
    1000: "1500.00",
    1021: "50.00",
    1033: "25.00",
    1100: "0.00",
    2190: "490.00",
    3000: "600.00",
    3020: "-30.00",
  });
  await agency.succeed("verify");
});

test("history is never paid, even after it has waited, and stops the same payment from going", async () => {
  const agency = await agencyWith();
  await agency.post("2025-06-02", funding("1000"), "701", "176N 300");
  const history = agency.write(
    "past.csv",
    `office,tac,program,project,document,schedule,amount,date
HQ,payment,CDB,P1,A,,100,2023-01-05
HQ,payment,CDB,P1,B,PH0001,150,2023-02-05
HQ,confirm,,,,PH0001,,2023-02-09
HQ,payment,CDB,P1,C,,60,2023-03-05
`
      .replace("amount,date", "amount,date,reported")
      .replace("2023-02-09", "2023-02-09,2023-02-09"),
  );
  expect(
    (await agency.run("process", history, "--history", "--date", "2025-06-02")).stdout,
  ).toMatch(/3 posted.*1 held/);
  const again = await agency.enter(
    "2025-06-03",
    "301 100 document=A",
    "301 20 document=D date=2025-01-06",
    "176F 500",
  );
  expect(again[0].messages).toContainEqual(expect.objectContaining({ code: "290" }));

  const trial = await agency.run(
    "run",
    "daily",
    "--trial",
    "--omit",
    "reports",
    "--date",
    "2025-06-03",
  );
  expect(trial.stderr).toMatch(
    /^(Updating the books\n)*[^\n]*1 disbursement dated more than 90 days back, \$20\.00 .*--history/,
  );
  await agency.succeed("run daily --date 2025-06-03 --omit reports");
  expect(agency.paid()).toEqual(["P1 2000"]);
  expect(
    (await agency.export("payments"))
      .map(({ document, state }) => `${document} ${state}`)
      .toSorted(),
  ).toEqual(["A outside", "B outside", "C outside", expect.stringMatching(/^D (scheduled|sent)$/)]);
  await agency.succeed("run month-end --final --omit reports --date 2025-06-30");
  expect((await agency.ledger("0162", "X"))[201000]).toBe("-20.00");
  await agency.succeed("verify");
});

test("what was waiting when the books opened is not paid unasked, since their balances may count it", async () => {
  const agency = await agencyWith();
  const [counted] = await agency.enter("2025-03-20", "301 400 document=COUNTED");
  await agency.enter("2025-03-21", "301 7 document=LATER date=2025-04-01");
  expect((await opening(agency, FUNDS, AWARDS)("--create", "--final")).status).toBe(0);
  await agency.succeed("run daily --date 2025-04-02 --omit reports");
  expect(agency.paid()).toEqual(["P1 700"]);
  expect(await agency.export("recycle")).toMatchObject([{ codes: "SUPERSEDED" }]);

  await agency.succeed(`recycle release H01 ${counted.line} --reason unpaid --date 2025-04-03`);
  await agency.succeed("run daily --date 2025-04-03 --omit reports");
  expect(agency.paid()).toEqual(["P1 700", "P1 40000"]);
});
