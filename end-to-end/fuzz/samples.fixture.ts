import { writeBatch } from "@fundline/pas";
import {
  APPROVED,
  DELETION,
  fileOf,
  OWNERS,
} from "../../packages/tracs/src/input/typed.fixture.ts";
import { csv, fundingCards, projectCard, voucher } from "../../tools/fixtures/src/index.ts";

export const DAY = "2025-03-14";

const PAYEE = { tac: "701", program: "CDB", project: "P1" };

const cards = (batch) =>
  writeBatch(batch, [
    ...fundingCards(9000_00n, DAY),
    projectCard("176N", "P1", 5000_00n, DAY),
    { ...projectCard("301", "P1", 400_00n, DAY), document: batch },
    { ...PAYEE, line_code: "A", region: "05", area: "01", name: "Gary", state: "IN", zip: "46402" },
    { ...PAYEE, line_code: "B", address: "401 Broadway", city: "Gary" },
    { ...PAYEE, line_code: "C", routing: "123456780", bank_account: "7000" },
    { tac: "480", schedule: "900001", date: DAY, certified: DAY },
  ]);

const rows = (batch) => [
  csv("batch,tac,modifier,program,allotment,region,area,project,date,document,amount,count", [
    `${batch},176,N,CDB,A,05,01,P2,${DAY},,"1,250.50",`,
    `${batch},301,,CDB,A,05,01,P2,3/14/25,V${batch},400,`,
    `${batch},310,,CDB,,,,P2,${DAY},,20,1`,
    `${batch},311,,CDB,A,05,01,P2,${DAY},W${batch},20,`,
  ]),
  csv("batch,tac,program,region,area,project,name,address,city,state,zip,routing,bank_account", [
    `${batch},701,CDB,05,01,P2,"Oak, Inc.",1 Main St,Chicago,IL,60601,123456780,7001`,
  ]),
];

const transmission = voucher(DAY, { contract: 0, month: "2025-04", dollars: 900, offset: 5 });

const cases = csv(
  "form,action,file_number,received,closed,closing_code,respondent,state,basis,compensation,void",
  [
    `930.1A,A,05-25-01-0001-1,01/14/25,,,"Oak Realty, Inc.",IL,race,,`,
    "930.1A,C,05-25-01-0001-1,,2025-03-03,01,999,,,1250.50,no",
    "930.2,A,06-25-01-0001-3,010225,,,Pine Housing Authority,TX,national-origin,,",
    "930.2,D,06-25-01-0001-3,,,,,,,,",
  ],
);

/** Sound files of each kind, with line ends and without. */
export const SAMPLES = {
  cards: [cards("H01"), cards("H02").replaceAll("\n", "")],
  "PAS sheets": [...rows("H03"), rows("H04")[1].replaceAll(",", ";")],
  transmissions: [
    fileOf(OWNERS),
    fileOf(APPROVED, DELETION),
    transmission,
    transmission.replaceAll("\n", ""),
  ],
  "case files": [cases],
};
