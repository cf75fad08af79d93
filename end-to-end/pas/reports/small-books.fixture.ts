import { addDays } from "@fundline/shared";
import { openAgency, QUICK, USUAL_TABLES } from "../../agency.fixture.ts";
import { REPORT_IDS, withReaders } from "./readers.fixture.ts";

// Books small enough to work out by hand: August and September 2025, the year-end, and a day of October.

const TABLES = {
  areas: USUAL_TABLES.areas,
  appropriations: `${USUAL_TABLES.appropriations}0170,X,,,Repayable Grants\n`,
  categories: "category_a,name\n01,Entitlement\n",
  programs: `program,name,appropriation,consumption,obligation_point,last_stage,letters_of_credit,paid_elsewhere
CDB,Block Grants,0162,reservation,obligation,contract,no,no
UDA,Action Grants,0162,reservation,obligation,contract,yes,no
REP,Repayable Grants,0170,reservation,obligation,contract,no,no
ELD,Elderly Housing,0170,reservation,obligation,contract,no,yes
`,
};

export const YEAR_END = "2025-09-30";

/** How many days past due each bill is at the year's end. Bill n is for 2^n dollars. */
const DAYS_LATE = [0, 1, 30, 31, 90, 91, 180, 181, 360, 361];
const DAYS_TO_PAY = 30;

const TEXAS = "region=06 project=TEXAS";
const letter = (project, number) => `program=UDA project=${project} letter_of_credit=${number}`;

const AUGUST = `
  010 100000
  020 90000
  030 80000
  040 50000
  080 30000
  080 10000 region=06
  082 20000
  082 5000 area=02
  082 8000 region=06
  701 project=P1 name==Gary routing=021000021 bank_account=123456789 account_type=C officer=Treasurer
  701 project=P2 area=02
  701 project=P3 area=02
  701 ${TEXAS}
  101 5000 project=P1 project_name==Water_main category_a=01 federal=1
  126 4000 project=P1
  153 3000 project=P1
  176 2000 project=P1
  301 500 project=P1
  176N 900 project=P2
  176F 100 project=P2 area=02
  301 1000 project=P2 area=02
  176N 300 project=P3 area=02
  301 300 project=P3 area=02
  901 project=P3 area=02
  176N 700 ${TEXAS}
  301 100 ${TEXAS}

  040 10000 program=UDA
  080 6000 program=UDA
  082 6000 program=UDA
  176N 1000 program=UDA project=L1
  176N 200 program=UDA project=L2
  176N 50 program=UDA project=L3
  276 800 ${letter("L1", "LC1")}
  276 200 ${letter("L2", "LC1")}
  276 50 ${letter("L3", "LC2")}
  376 300 ${letter("L1", "LC1")}
  376 200 ${letter("L2", "LC1")}
  376 50 ${letter("L3", "LC2")}

  ${["010", "020", "030", "040", "080", "082"].map((tac) => `${tac} 20000 program=REP`).join("\n")}
  ${["010", "020", "030", "040", "080", "082"].map((tac) => `${tac} 30 program=ELD`).join("\n")}
  176N 30 program=ELD project=ELDERLY date=${addDays(YEAR_END, -181)}
  176N 10 program=REP project=IDLE180 date=${addDays(YEAR_END, -180)}
  176N 20 program=REP project=IDLE181 date=${addDays(YEAR_END, -181)}`;

const SEPTEMBER = `
  301 250 project=P1 amount_2=10
  126C 400 project=P1
  401 40 project=P1
  376 100 ${letter("L1", "LC1")}
  ${DAYS_LATE.map((days, n) => {
    const project = `program=REP project=LATE${`${days}`.padStart(3, "0")}`;
    return `701 ${project}
      176N 1000 ${project}
      301 600 ${project}
      401 ${2 ** n} ${project} date=${addDays(YEAR_END, -days - DAYS_TO_PAY)}`;
  }).join("\n")}
  411 15 project=P1 schedule=PH2001`;

/** `printed` holds each report's text as it was on two of the days. */
export async function openSmallBooks() {
  const usual = { program: "CDB", allotment: "A", region: "05", area: "01" };
  const books = withReaders(await openAgency(QUICK), usual);
  const printed = new Map();
  async function printAll(asOf) {
    for (const id of REPORT_IDS) printed.set(`${id} ${asOf}`, await books.text(id, { asOf }));
  }

  await books.loadTables(TABLES);
  await books.post("2025-08-15", AUGUST.replace(/\n\s*\n/g, "\n"));
  await printAll("2025-08-15");
  await books.routine("2025-08-31", "month-end", "--final");
  await books.post("2025-09-24", SEPTEMBER);
  const [{ batch }] = await books.enter("2025-09-24", `176 1999 ${TEXAS}`, "6");
  await books.run("recycle", "change", batch, "2", "amount=999", "--date", "2025-09-24");
  await books.routine(YEAR_END, "daily");
  await books.routine(YEAR_END, "weekly");
  await books.routine(YEAR_END, "month-end", "--final");
  await printAll(YEAR_END);
  await books.routine("2025-10-02", "year-end", "--final");
  await books.post("2025-10-10", "301 50 project=P1\n411 5 project=P1\n701 project=P9");
  await books.routine("2025-10-10", "weekly", "--reports", "DACA");
  await books.loadTables({ areas: "region,area,name\n05,01,Cook County\n" });
  return { ...books, printed };
}
