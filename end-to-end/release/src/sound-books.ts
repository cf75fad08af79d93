import { type Clerks, confirming } from "./clerks.ts";
import { bank, cases, funding, grant, voucher, voucherDeletion } from "./inputs.ts";

// Books in which every payment was made once and within its funds. Each project is named for what
// happens to it.

export const SOUND = { opened: "2023-09-11", backedUp: "2025-11-20" };

const TABLES = {
  areas: ["region,area,name", "05,01,Chicago", "06,01,Dallas"],
  appropriations: [
    "appropriation,year,fiscal_year,available_through,title",
    "0162,X,,,Community Development",
    "0170,3,2023,2023,Urban Development Action Grants",
    "0164,X,,,Assisted Housing",
  ],
  programs: [
    "program,name,appropriation,consumption,obligation_point,last_stage,letters_of_credit",
    "CDB,Block Grants,0162,reservation,obligation,contract,",
    "LOC,Grants by Letter of Credit,0162,reservation,obligation,contract,yes",
    "UDA,Action Grants,0170,reservation,obligation,contract,",
    "SEC,Section 8,0164,reservation,obligation,contract,",
  ],
  contracts: [
    "contract,subsidy_type,units,program,year,project",
    "IL060000001,1,100,SEC,X,RENT",
    "IL060000002,1,100,SEC,X,RENT-SHORT",
    "IL060000003,1,100,SEC,X,RENT-OFFSET",
    "IL060000004,1,100,,,",
  ],
};

const EXPIRING = "program=UDA year=3";
const MERGED = "program=UDA year=M";
const LETTER = "program=LOC project=LETTER letter_of_credit=L1";
const DALLAS = "region=06 area=01";

export async function keepSoundBooks(clerks: Clerks): Promise<void> {
  await open(clerks);
  await payGrants(clerks);
  await repairPayments(clerks);
  await drawAndBill(clerks);
  await payVouchers(clerks);
  await keepCases(clerks);
  await crossTheYearEnd(clerks);
  await leaveWorkInHand(clerks);
}

async function open({ give, loadTables, post, pay, until }: Clerks): Promise<void> {
  await loadTables(TABLES);
  for (const user of [
    "controller --role controller --cases",
    "hq-clerk --role accountant",
    "chicago-clerk --role accountant --office 05",
    "dallas-clerk --role accountant --office 06",
    "operator --role operator",
    "leaver --role viewer",
  ])
    await give("controller", ["users", "add", ...user.split(" ")]);
  await give("controller", ["users", "disable", "leaver"]);

  await post(
    "H",
    funding(100_000, EXPIRING),
    ["OLD-PAID", "OLD-WAITING", "OLD-SENT"].flatMap((name) => grant(name, 20_000, EXPIRING)),
    grant("OLD-PURGED", 1000, EXPIRING),
    `301 5000 ${EXPIRING} project=OLD-PAID document=O1`,
    `301 1000 ${EXPIRING} project=OLD-PURGED document=O2`,
  );
  await post("H", await pay());

  await until("2024-10-07");
  await post(
    "H",
    ["010 900000", "020 900000", "030 900000", "040 700000", "080 500000", "082 500000"],
    ["080 100000 region=06", `082 100000 ${DALLAS}`],
    funding(200_000, "program=LOC").slice(3),
    funding(500_000, "program=SEC"),
    grant("RENT", 200_000, "program=SEC", bank("700001")),
    grant("RENT-SHORT", 1000, "program=SEC"),
    grant("RENT-OFFSET", 100_000, "program=SEC"),
    grant("LETTER", 100_000, "program=LOC"),
    grant("FEE", 20_000, "", bank("100002")),
    ["GROUP", "SHRUNK", "WITHDRAWN", "BY-HAND", "MOVED-FROM", "MOVED-TO", "RETURNED"]
      .concat("UNMATCHED", "BILLED", "CORRECTED", "NO-ADDRESS", "HELD", "DUE")
      .flatMap((name) => grant(name, 20_000)),
  );
  await post("5", grant("ACH", 50_000, "", bank("100001")));
  await post("6", grant("DALLAS", 30_000, DALLAS, bank("600001")));
  await post(
    "H",
    "702 project=ACH address=2_Lake_St",
    "702 project=DALLAS name=City_of_Dallas city=Dallas state=TX zip=75201",
  );
}

async function payGrants({ post, pay, hold, give, until }: Clerks): Promise<void> {
  await until("2024-11-12");
  await post(
    "H",
    "301 4000 project=ACH document=A1",
    `301 3000 project=DALLAS ${DALLAS} document=A1`,
    "301 2000 amount_2=150 project=FEE document=F1",
    "310 2200 project=GROUP count=3",
    ["311 1500 project=GROUP document=G1", "311 1000 project=GROUP document=G2"],
    "311R 300 project=GROUP document=G3",
    ["301 1800 project=SHRUNK document=S1", "301R 500 project=SHRUNK document=S1"],
    ["301 540 project=WITHDRAWN document=W1", "301R 540 project=WITHDRAWN document=W1"],
    "301 400 project=MOVED-FROM document=M1",
    "301 750 project=RETURNED document=R1",
    "301 900 project=UNMATCHED document=U1",
    "301 6000 project=BILLED document=B1",
    "301 1100 project=HELD document=H1",
  );
  const confirmations = await pay();
  // Treasury confirms in the next month, so November's close has cash in transit.
  await until("2024-12-04");
  await post("H", confirmations);

  await post(
    "5",
    "301 2500 project=BY-HAND document=K1 schedule=P51001",
    "301 700 project=BY-HAND document=K2 schedule=P51001",
    "301R 700 project=BY-HAND document=K2 schedule=P51001",
    "301 300 project=BY-HAND document=K3 schedule=P51001",
    "476 2800 schedule=P51001",
    confirming("P51001", 2800, "2024-12-04"),
  );
  const batch = await hold("067", "301 31000 project=CORRECTED document=C1");
  await give("hq-clerk", ["recycle", "change", batch, "2", "amount=3100.00"]);
  await post("H", "301 1000 project=ACH document=A1");
  await post("H", await pay());
}

async function repairPayments({ post, pay, until }: Clerks): Promise<void> {
  await until("2025-01-14");
  await post(
    "H",
    "301R 400 project=MOVED-FROM document=M1",
    "301 400 project=MOVED-TO document=M1 schedule=PH1001",
    "301R 200 project=UNMATCHED document=U7",
    "320 750 project=RETURNED document=R1 schedule=PH2001",
  );
  await until("2025-02-11");
  await post(
    "H",
    ["476 750 schedule=PH2001", "488 750 schedule=PH2001 reported=2025-02-10"],
    "702 project=RETURNED address=9_New_St",
    "301 750 project=RETURNED document=R1",
  );
  await post("H", await pay());
}

async function drawAndBill({ post, until }: Clerks): Promise<void> {
  await until("2025-03-14");
  await post(
    "H",
    `276 60000 ${LETTER}`,
    `376 12000 ${LETTER} document=D1 schedule=LH1001`,
    `376R 2000 ${LETTER} document=D1 schedule=LH1001`,
    "476 10000 schedule=LH1001",
    confirming("LH1001", 10_000, "2025-03-14"),
    "401 1500 project=BILLED document=I1",
    "411 600 project=BILLED document=I1 schedule=PH3001",
  );
  await until("2025-04-03");
  await post("H", "476 600 schedule=PH3001", "488 600 schedule=PH3001 reported=2025-04-02");
}

async function payVouchers({ post, pay, receive, until }: Clerks): Promise<void> {
  const day = "2025-05-12";
  await until(day);
  const june = { month: "2025-06" };
  const july = { contract: 1, month: "2025-07" };
  await receive(
    "june.mat",
    voucher(day, { ...june, contract: 1, dollars: 9100 }) +
      voucher(day, { ...june, contract: 3, dollars: 8000, offset: 250 }) +
      voucher(day, { ...june, contract: 4, dollars: 7000 }) +
      voucher(day, { ...july, dollars: 1 }),
  );
  await receive(
    "second-thoughts.mat",
    voucher(day, { ...june, contract: 1, dollars: 9000, id: 1 }) +
      voucherDeletion(day, july.contract, july.month, 4),
  );
  await post("H", await pay());

  await until("2025-06-12");
  await receive("july.mat", voucher("2025-06-12", { ...july, dollars: 9200 }));
  await pay("payments,reports");
  await post("H", "301R 9200 program=SEC project=RENT document=0000000005");
  await pay();
}

async function keepCases({ give, receive, until }: Clerks): Promise<void> {
  await until("2025-07-11");
  await receive(
    "cases.csv",
    cases(
      "930.1A,A,05-24-10-0001-1,2024-10-14,,,Oak Realty,IL,race",
      "930.1A,A,05-25-06-0002-1,2025-06-02,,,OAK REALTY,IL,sex",
      "930.2,A,06-25-02-0001-3,2025-02-03,,,Pine Housing Authority,TX,national-origin",
    ),
  );
  await until("2025-08-15");
  await receive("cases.csv", cases("930.1A,C,05-24-10-0001-1,,2025-08-12,11,,,"));
  await give("operator", ["run", "weekly", "--omit", "reports"]);
}

/** The fund of 2023 is merged with one payment unconfirmed and another waiting for an address. */
async function crossTheYearEnd({ post, pay, until }: Clerks): Promise<void> {
  await until("2025-09-15");
  await post(
    "H",
    `301 1200 ${EXPIRING} project=OLD-SENT document=O3`,
    `301 800 ${EXPIRING} project=OLD-WAITING document=O4`,
    "703 program=UDA project=OLD-WAITING",
  );
  await pay();

  await until("2025-10-15");
  await post(
    "H",
    `301R 100 ${MERGED} project=OLD-WAITING document=O4`,
    `301 2500 ${MERGED} project=OLD-PAID document=O5`,
    "411 400 project=BILLED document=I1 schedule=PH3002",
    "476 400 schedule=PH3002",
    "488 400 schedule=PH3002 reported=2025-10-15",
  );
  await post("H", await pay());
}

async function leaveWorkInHand({ post, pay, hold, receive, until }: Clerks): Promise<void> {
  const day = "2025-11-18";
  await until(day);
  await receive(
    "december.mat",
    voucher(day, { contract: 1, month: "2025-12", dollars: 9300 }) +
      voucher(day, { contract: 2, month: "2025-12", dollars: 5000 }),
  );
  await post("H", "301 4400 project=ACH document=A2", "301 660 project=SHRUNK document=S2", [
    "301 1300 project=NO-ADDRESS document=N1",
    "703 project=NO-ADDRESS",
  ]);
  await pay();

  await until(SOUND.backedUp);
  await hold("290", "301 1100 project=HELD document=H1");
  await hold("067", "301 25000 project=HELD document=H2");
  await post(
    "H",
    "301 1700 project=DUE document=E1",
    ["301 1000 project=DUE document=E2", "301R 350 project=DUE document=E2"],
    ["301 480 project=DUE document=E3", "301R 480 project=DUE document=E3"],
    "301 3000 amount_2=200 project=FEE document=F2",
    "310 800 project=GROUP count=2",
    ["311 900 project=GROUP document=G4", "311R 100 project=GROUP document=G5"],
    `301 2100 project=DALLAS ${DALLAS} document=A2`,
    `301 1500 ${MERGED} project=OLD-PAID document=O6`,
  );
  await post("5", "301 450 project=BY-HAND document=K4 schedule=P51002");
  await receive(
    "offset.mat",
    voucher(day, { contract: 3, month: "2025-12", dollars: 8100, offset: 100 }),
  );
  await pay("payments,reports");
  await receive("january.mat", voucher(day, { contract: 1, month: "2026-01", dollars: 9400 }));
}
