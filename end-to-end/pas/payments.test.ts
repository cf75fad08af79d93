import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { documentKey } from "../../packages/pas/src/books/rules/document-key.ts";
import { agencyWith, funding } from "../shorthand.fixture.ts";

const DAY = "2025-03-14";
const DAILY = `run daily --date ${DAY} --reports A96ARCA,A96ASCA`;

async function contracted(...transactions) {
  const agency = await agencyWith();
  await agency.post(DAY, funding("900000000"), "701", "176N 1000", ...transactions);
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
    "301 1 project=P2 document=G",
  );
  // PHA002 is confirmed, but Treasury may have had it only after the year turned.
  expect(await agency.succeed("run daily --date 2025-10-01 --omit reports")).toContain("PHA003");
  await agency.succeed("verify");

  await agency.db.query(`
    alter table pas.schedule_item disable trigger append_only;
    update pas.schedule_item set gross = gross + 1 where gross = 20002;
    delete from pas.schedule_item where gross = 3000`);
  const { status, stdout } = await agency.run("verify");
  expect(status).toBe(1);
  expect(stdout).toMatch(/stored as \$200.03 .* its payment of \$200.02/);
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

const states = async (agency) =>
  (await agency.export("payments")).map(
    ({ document, state, amount }) => `${document} ${state} ${amount}`,
  );

test("a payment is followed from due to confirmed, withdrawn or returned", async () => {
  const agency = await contracted(
    ["301 100 document=A amount_2=1", "301 50 document=B", "301R 50 document=B"],
    [
      "301 70 document=C schedule=PH1001",
      "310 25 count=2",
      "311 30 document=D",
      "311R 5 document=E",
    ],
  );
  expect((await states(agency)).slice(0, 3)).toEqual([
    "A due 99.00",
    "B withdrawn 50.00",
    "C outside 70.00",
  ]);
  await agency.succeed(DAILY);
  expect((await states(agency))[0]).toBe("A sent 99.00");
  await agency.post(
    DAY,
    [`480 schedule=PHA001 certified=${DAY}`, `486 124 schedule=PHA001 reported=${DAY}`],
    "320 25 document=D schedule=PH2001",
  );
  expect(await states(agency)).toEqual([
    "A confirmed 99.00",
    "B withdrawn 50.00",
    "C outside 70.00",
    "D returned 30.00",
    "E returned -5.00",
  ]);
  await agency.succeed("verify");
});

test("what waits for a person is listed, released with a reason, and recorded", async () => {
  const agency = await contracted("301 100 document=V1");
  await agency.succeed(DAILY);
  const [held] = await agency.enter("2025-03-17", "301 100 document=V-01");
  expect(held.messages.map(({ code }) => code)).toEqual(["290"]);
  const release = (batch, line, reason) =>
    agency.run("recycle", "release", batch, `${line}`, "--reason", reason, "--date", "2025-03-17");
  expect((await release(held.batch, held.line, " ")).status).toBe(2);
  expect((await release(held.batch, held.line, "A second invoice")).status).toBe(0);
  expect(Object.values(agency.outbox(/A96ACCA/)).join()).toContain("Reason: A second invoice");

  await agency.post("2025-03-17", "301R 30 document=TYPO");
  const daily = "run daily --date 2025-03-17 --omit reports";
  expect(await agency.succeed(daily)).toContain(`until a person releases batch ${held.batch}`);
  expect(await agency.succeed("recycle list")).toMatch(
    /have posted, and wait[^]*\$30.00 was reversed/,
  );
  expect(await agency.succeed("verify")).toMatch(/note: .*TYPO.* brought no cash back/);

  expect((await release(held.batch, held.line, "Set it off")).stdout).toContain("$30.00 less");
  expect((await release(held.batch, held.line, "Again")).status).toBe(1);
  await agency.succeed(daily);
  expect(agency.paid()).toEqual(["P1 10000", "P1 7000"]);
  await agency.succeed("verify");
});

test("a charge that is moved leaves nothing in transit, and its check can come back", async () => {
  const agency = await contracted("701 project=P2", "176N 500 project=P2", "301 400 document=A");
  await agency.succeed(DAILY);
  await agency.post(
    DAY,
    `480 schedule=PHA001 certified=${DAY}`,
    `486 400 schedule=PHA001 reported=${DAY}`,
  );
  await agency.post(DAY, "330 400 document=A to_project=P2", "301 10 document=B");
  await agency.succeed(DAILY);
  expect(agency.paid()).toEqual(["P1 40000", "P1 1000"]);
  await agency.succeed("run month-end --final --omit reports --date 2025-04-01");
  expect((await agency.ledger("0162", "X"))[201000]).toBe("-10.00");
  await agency.post("2025-04-01", "320 400 project=P2 document=A schedule=PH2001");
  expect(await states(agency)).toEqual(["A returned 400.00", "A returned 400.00", "B sent 10.00"]);
  await agency.succeed("verify");
});

test("the database spells a document's key as the rules do", async () => {
  const agency = await agencyWith();
  const documents = fc.sample(fc.stringMatching(/^[0-2AB][0-2AB ./-]{0,7}$/), {
    seed: 1,
    numRuns: 2000,
  });
  const { rows } = await agency.db.query(
    "select pas.document_key(d) as key from unnest($1::text[]) d",
    [documents],
  );
  expect(rows.map(({ key }) => key)).toEqual(documents.map(documentKey));
});
