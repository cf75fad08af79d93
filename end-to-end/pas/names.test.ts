import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { agencyWith } from "../shorthand.fixture.ts";

const [DAY, GRANT] = ["2025-03-14", "B-25-MC-17-0001-DISASTER-2"];
const FUND = "012-2025/2027-0162-001";

async function today() {
  const agency = await agencyWith({
    areas: "region,area,name\n05,01,Chicago\n",
    appropriations: `symbol,title\n012-2025/2025-0162-000,One year\n12-0162-001 25/27,Three years\n`,
    programs:
      "program,name,appropriation,consumption,obligation_point,last_stage\nCDBG-DR,Recovery,0162,reservation,obligation,obligation\n",
  });
  let files = 0;
  const send = (text, date = DAY) => agency.process(date, agency.write(`${++files}.csv`, text));
  const place = {
    authorize: ",,",
    warrant: ",,",
    apportion: ",,",
    allot: "A,,",
    assign: "A,05,",
    subassign: "A,05,01",
  };
  const outcomes = [
    ...(await send(
      [
        "office,tac,program,fund,allotment,region,area,amount,date",
        ...Object.entries(place).map(
          ([word, at]) => `HQ,${word},CDBG-DR,${FUND},${at},1000,${DAY}`,
        ),
      ].join("\n"),
    )),
    ...(await send(`office,tac,program,fund,allotment,region,area,project,amount,date,fain,listing,ends,name,address,city,state,zip
05,Award,CDBG-DR,${FUND},A,05,01,${GRANT},900,${DAY},B25MC170001,14.218,2025-03-31,,,,,
05,payee,CDBG-DR,,,05,01,${GRANT},,,,,,City of Gary,401 Broadway,Gary,IN,46402`)),
  ];
  expect(outcomes.filter(({ status }) => status !== "posted")).toEqual([]);
  const about = (...rows) =>
    send(
      [
        "office,tac,program,project,document,amount,date",
        ...rows.map((row) => row.replace("@", `CDBG-DR,${GRANT}`)),
      ].join("\n"),
    );
  return { ...agency, send, about };
}

test("a grant of today is awarded, changed and paid in plain words, under its own symbol", async () => {
  const agency = await today();
  const outcomes = await agency.about(
    `HQ,increase,@,,100,${DAY}`,
    `HQ,reduce,@,,50,${DAY}`,
    `HQ,payment,@,INVOICE-2025-000000000000001,400,${DAY}`,
    `HQ,cancel,@,,,${DAY}`,
  );
  expect(outcomes.map(({ entries }) => entries[0]?.tac)).toEqual(["153", "153C", "301", "153CB"]);

  expect(await agency.succeed(`run daily --date ${DAY} --omit reports`)).not.toContain(
    "its symbol",
  );
  const [file] = Object.values(agency.outbox(/\.spr$/));
  const [{ payment, fund }] = await agency.export("payments");
  expect(agency.paid()).toEqual([`${payment} 40000`]);
  expect(file.match(/^G.*/m)[0].slice(24, 46)).toBe("   01220252027 0162001");
  expect(fund).toBe(FUND);
  expect(await agency.export("projects")).toMatchObject([
    { project: GRANT, fund: FUND, fain: "B25MC170001" },
  ]);
  expect(await agency.succeed("report CYCA")).toMatch(
    new RegExp(`${FUND}[^]*${GRANT}[^]*City of Gary`),
  );
  await agency.succeed("verify");
});

test("rows with no batch number are given one that can be corrected, and need an office", async () => {
  const agency = await today();
  const [held, nowhere] = await agency.about(`HQ,payment,@,A,4000,${DAY}`, `,payment,@,B,1,${DAY}`);
  expect([held.status, nowhere.status, nowhere.messages[0].code]).toEqual([
    "recycled",
    "rejected",
    "113",
  ]);
  expect(held.batch).toMatch(/^H-\d+$/);
  await agency.succeed(`recycle change ${held.batch} ${held.line} amount=40 --date ${DAY}`);
  expect(await agency.export("payments")).toMatchObject([{ amount: "40.00", state: "due" }]);
});

test("the appropriations table lists its symbols, and loads again unchanged", async () => {
  const agency = await today();
  const listed = await agency.succeed("tables list appropriations");
  expect(parse(listed, { columns: true }).map(({ symbol }) => symbol)).toEqual([
    "012-2025/2025-0162-000",
    FUND,
  ]);
  const again = await agency.run(
    "tables",
    "load",
    "appropriations",
    agency.write("again.csv", listed),
  );
  expect(again.stdout).toContain("0 added, 0 changed");
  expect(
    await agency.succeed("tables delete appropriations symbol=012-2025/2025-0162-000"),
  ).toContain("1 deleted");
});
