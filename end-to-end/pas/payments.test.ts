import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { agencyWith, funding } from "../shorthand.fixture.ts";

const DAY = "2025-03-14";
const DAILY = `run daily --date ${DAY} --reports A96ARCA,A96ASCA`;

async function contracted(...transactions) {
  const agency = await agencyWith();
  await agency.post(DAY, funding("900000000"), "701", "176N 1000", transactions);
  return agency;
}

test("the file, the schedule and the summary agree, and no trial or rerun pays again", async () => {
  const agency = await contracted(
    "701 project=P2 routing=121000248 bank_account=22",
    "701 project=P3 routing=011000015 bank_account=33",
    "176N 500 project=P2",
    "176N 500 project=P3",
    "301 100.01 project=P2 document=A amount_2=0.50",
    "301 200.02 project=P3 document=B",
    "301 50 document=C",
    "301R 50 document=C",
    "301 70 document=D schedule=PH1001",
    "301 35 document=D",
    "301R 75 document=D schedule=PH1001",
    "310 60 count=2",
    "311 80 document=E",
    "311R 20 document=F",
  );
  const before = await agency.everyExport();
  expect(await agency.succeed(`${DAILY} --trial`)).toContain("2 by ACH for $299.53");
  expect(agency.paid()).toEqual([]);
  expect(await agency.everyExport()).toEqual(before);

  expect(await agency.succeed(`${DAILY} --formats csv`)).toContain(
    "has 4 payments; Treasury asks for at least 50",
  );
  await Promise.all([agency.succeed(DAILY), agency.succeed(DAILY)]);
  expect(agency.paid()).toEqual(["P1 3000", "P1 6000", "P3 20002", "P2 9951"]);
  expect(
    Object.values(agency.outbox(/\.spr$/)).map((file) => file.match(/^E.{37}(\d{18})/m)[1]),
  ).toEqual(["000000000000038953"]);
  for (const id of ["A96ARCA", "A96ASCA"]) {
    const [text] = Object.values(agency.outbox(new RegExp(`${id}.csv`)));
    const nets = parse(text, { columns: true }).map(({ net }) => BigInt(net.replace(".", "")));
    expect(
      nets.reduce((total, net) => total + net),
      id,
    ).toBe(389_53n);
  }

  await agency.post(
    DAY,
    "301R 30 document=D",
    `480 schedule=PHA002 certified=${DAY}`,
    `486 299.53 schedule=PHA002 reported=${DAY}`,
    "301 1 document=G",
  );
  // PHA002 is confirmed, but Treasury may have had it only after the year turned.
  expect(await agency.succeed("run daily --date 2025-10-01 --omit reports")).toContain("PHA003");
  await agency.succeed("verify");

  await agency.db.query(`
    alter table pas.payment disable trigger append_only;
    update pas.payment set gross = gross + 1 where gross = 20002;
    delete from pas.payment where gross = 3000`);
  const { status, stdout } = await agency.run("verify");
  expect(status).toBe(1);
  expect(stdout).toMatch(/stored as \$200.03 .* the journal gives \$200.02/);
  expect(stdout).toContain("will never be paid");
  expect(stdout).toMatch(/PHA002 is stored as paying \$299.53 .* come to \$299.54/);
  expect(stdout).toContain("PHA001 is stored with a count of 2, and it has 1");
});

test("a routine that fails after scheduling, and again while writing its file, pays once", async () => {
  const agency = await contracted("301 100 document=A");
  // A sequence is not rolled back, so each trigger fails the first time only.
  await agency.db.query(`
    create sequence payment_mark; create sequence output;
    create function fail_once() returns trigger language plpgsql as $$ begin
      if nextval('public.' || tg_table_name) = 1 then perform pg_terminate_backend(pg_backend_pid()); end if;
      return new;
    end $$;
    create trigger fail after insert on pas.payment_mark for each row execute function fail_once();
    create trigger fail after insert on pipeline.output for each row when (new.path like '%.spr') execute function fail_once()`);
  await agency.succeed(DAILY);
  const { rows } = await agency.db.query(
    "select m.last_value::integer as marks, o.last_value::integer as files from payment_mark m, output o",
  );
  expect(rows).toEqual([{ marks: 2, files: 2 }]);
  expect(agency.paid()).toEqual(["P1 10000"]);
});

test("a held payment goes later, whole, and holds up no other project", async () => {
  const agency = await contracted(
    "301 200 document=A",
    "301 100 document=A",
    "301R 100 document=A",
    "703",
    "701 project=P2",
    "176N 500 project=P2",
    "301 5 project=P2 document=B",
    "701 project=P3",
    "176N 100000000 project=P3",
    ...["C", "D"].flatMap((document) => [
      "310 50000000 count=1 project=P3",
      `311 50000000 project=P3 document=${document}`,
    ]),
  );
  const printed = await agency.succeed(DAILY);
  expect(printed).toContain("CDB P1 is not paid until it has a name and address again");
  expect(printed).toMatch(/CDB P3 is not paid until .* too large/);
  expect(agency.paid()).toEqual(["P2 500"]);
  await agency.succeed("verify");

  await agency.post(DAY, "701", "301R 50000000 project=P3 document=D");
  await agency.succeed(DAILY);
  expect(agency.paid()).toEqual(["P2 500", "P1 20000", "P3 5000000000"]);
  await agency.succeed("verify");
});
