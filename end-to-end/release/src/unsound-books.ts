import type { Clerks } from "./clerks.ts";
import { bank, funding, grant } from "./inputs.ts";

// Books in which release 0.1.0 let ordinary slips through, each in a program and fund of its own.

export const UNSOUND = { opened: "2025-03-10", backedUp: "2025-03-12" };

const PROGRAMS = [
  ["OVR", "0201", "Sent More Than It Received"],
  ["TWC", "0202", "Sent a Payment Twice"],
  ["OBL", "0203", "Obligated Beyond Its Allotment"],
  ["NXT", "0204", "Paid From Next Year's Fund"],
  ["LED", "0205", "Has an Outlay Only in the Ledger"],
  ["BNK", "0206", "Has Another Region's Bank Account"],
  ["CDB", "0162", "Sound"],
] as const;

const TABLES = {
  areas: ["region,area,name", "05,01,Chicago", "06,01,Dallas"],
  appropriations: [
    "appropriation,year,fiscal_year,title",
    ...PROGRAMS.map(
      ([program, appropriation, title]) =>
        `${appropriation},${program === "NXT" ? "6,2026" : "X,"},${title}`,
    ),
  ],
  programs: [
    "program,appropriation,name,consumption,obligation_point,last_stage",
    ...PROGRAMS.map(
      (row) => `${row.join()},${row[0] === "OBL" ? "contract" : "reservation"},obligation,contract`,
    ),
  ],
};

export async function keepUnsoundBooks({ loadTables, post, pay, give, until }: Clerks) {
  await loadTables(TABLES);
  await post(
    "H",
    PROGRAMS.flatMap(([code]) =>
      funding(1000, `program=${code} ${code === "NXT" ? "year=6" : ""}`),
    ),
    grant("OVER-1", 1000, "program=OVR"),
    "301 1000 program=OVR project=OVER-1 document=V1",
    "301R 1000 program=OVR project=OVER-1 document=V7",
    "176CF program=OVR project=OVER-1",
    grant("OVER-2", 1000, "program=OVR"),
    "301 1000 program=OVR project=OVER-2 document=V2",

    [...grant("TWICE-1", 500, "program=TWC"), ...grant("TWICE-2", 500, "program=TWC")],
    "301 400 program=TWC project=TWICE-1 document=V3",

    grant("EARLY", 1000, "program=NXT year=6"),
    "301 400 program=NXT year=6 project=EARLY document=V4",

    "599 5000 program=LED account=411900 debit_credit=1 account_2=490200 debit_credit_2=2 amount_2=5000",
    grant("SOUND", 1000),
  );
  await post("H", await pay());

  await until("2025-03-11");
  await post(
    "H",
    "301R 400 program=TWC project=TWICE-1 document=V3",
    "301 400 program=TWC project=TWICE-2 document=V3",
  );
  await pay();

  await until(UNSOUND.backedUp);
  await post("6", `701 program=BNK project=PLANTED region=06 name=Dallas_Co ${bank("666666")}`);
  await post("5", "176N 1000 program=BNK project=PLANTED", "153N 50000 program=OBL project=BEYOND");
  await post(
    "H",
    "702 program=BNK project=PLANTED region=05 area=01 name=City_of_Gary",
    "301 400 program=BNK project=PLANTED document=V5",
    "301 100 project=SOUND document=V6",
  );
  await give("controller", ["tables", "delete", "accounts", "account=201000"]);
}
