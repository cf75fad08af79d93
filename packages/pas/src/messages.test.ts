import { printedCode, readTableRow } from "@fundline/shared";
import { expect, test } from "vitest";
import { enterBySystem } from "./books/rules/system-entries.ts";
import { WITHOUT_EFFECT } from "./cards/without-effect.ts";
import { closeSeptember, closingFund, repeating } from "./closes/rules/closes.fixture.ts";
import { closingPeriod, purgeEntry } from "./closes/rules/year-end.ts";
import { agency, funded, funding, TODAY } from "./scenario.fixture.ts";
import { RULEBOOK } from "./subjects.ts";
import { programs } from "./tables/programs.ts";
import { writeBatch } from "./write-cards.ts";

const numbers = (list) => list.trim().split(/\s+/);

const HANDBOOK = {
  fatal: numbers(`
  001 002 003 005 006 007 008 009 010 011 012 013 014 015 016 017 018 019 020 021 022 023 024 025
  031 032 033 034 035 036 037 038 039 040 041 042 044 045 046 047 048 049 050 053 054 055 056 057
  058 060 062 064 066 067 068 069 070 071 072 073 075 076 078 083 084 086 087 088 093 095 096 097
  098 099 100 102 103 104 105 106 107 108 109 110 111 112 113 114 115 116 117 118 119 120 121 122
  123 124 125 126 127 128 129 130 131 132 133 134 135 136 137 138 139 140 141 142 143 146 147 148
  149 218 219 220 221 222 223 224 225 226 228 233 234 235 236 237 238 239 241 243 244 245 246 247
  248 249 250 251 253 254 255 256 257 258 259 260 261 262 263 264 265 266 267 269 270 271 272 273
  274 276 277 278 279 280 281 282 283 284 286 287 288 289 290 291 292 293 296 297 298 299 300 301
  333`),
  warning: numbers(`
  004 026 027 028 029 030 043 061 074 077 085 089 090 091 092 094 101 144 145 240 242 252 275 285
  294 295`),
};

const withProgram = (program, tables) => () => funded({ program, tables });
const drawingOn = (control) => withProgram({ control });
const limitedBy = (limitations, program) =>
  withProgram(
    { limitations, ...program },
    { areas: [{ region: "05", area: "01", name: "Gary", state: "IN" }] },
  );
const withCategory = (columns) =>
  withProgram({}, { categories: [{ category_a: "01", name: "Entitlement", ...columns }] });
const withLocality = withProgram(
  {},
  { localities: [{ state: "IL", locality: "1000", name: "Cairo" }] },
);
const lacking = (account) => () => agency({ without: [account] });

const underTwoPeople = () => funded({ controls: ["two-person"] });
const cancelled = () => closeSeptember(closingFund(), 2024).given(funding("10000"));
const paid = () => funded().given("176N 100", "301 50");
const billed = () => paid().given("401 20");
const lettered = () => funded({ program: { letters_of_credit: "yes" } }).given("176N 100");
const counting = () => funded({ program: { units: "yes" } }).given("176N 100", "195 units=3");
const scheduled = () => paid().given(`301 5 ${PH1}`);
const verified = () => scheduled().given(`476 5 count=1 ${PH1}`);
const certified = () => verified().given(CERTIFY);
function purged() {
  const closed = paid().given("176CB");
  const { books } = closed;
  const yearEnd = { submissionId: 0, month: closingPeriod(2025), effectiveOn: "2025-09-30" };
  enterBySystem(books, yearEnd, purgeEntry(books.records.get("P1|CDB|0162/X"), books.tables, 2025));
  return closed.on("2025-10-06");
}
const inOctober = (open) => () => open().on("2025-10-06");
const annual = () =>
  agency({
    tables: {
      appropriations: [{ appropriation: "0162", year: "5", fiscal_year: "2025", title: "Annual" }],
    },
  }).given(funding("100", "year=5"));

const L1 = "letter_of_credit=L1";
const PH1 = "schedule=PH0001";
const CERTIFY = `480 ${PH1} certified=${TODAY}`;
const CONFIRM = `486 5 ${PH1} reported=${TODAY}`;
const REQUEST = "841 report=SNCA distribution=A";
const DIFFERENCE = "document=A date=2025-09-01";
const entry = (debit, credit, second = 5) =>
  `599 5 account=${debit} debit_credit=1 account_2=${credit} debit_credit_2=2 amount_2=${second}`;

/** A card with an X in one column. */
const strayMark = (card, column) => async () => {
  const [header, punched] = writeBatch("HA1", [card]).split("\n");
  const marked = `${punched.slice(0, column - 1)}X${punched.slice(column)}`;
  return (await funded().file(`${header}\n${marked}\n`))[0].findings;
};
const addressCard = (line_code) => ({
  tac: "702",
  program: "CDB",
  project: "P1",
  address_code: "P",
  line_code,
});
const PLACE = { program: "CDB", allotment: "A", region: "05", area: "01", project: "P1" };
const PREVALIDATION = { tac: "101", ...PLACE, amount: 1n, date: TODAY };

const programRow = (cells) => () =>
  readTableRow(programs.columns, 1, {
    program: "CDB",
    name: "Block Grants",
    appropriation: "0162",
    consumption: "contract",
    obligation_point: "obligation",
    last_stage: "contract",
    ...cells,
  }).problems;

// One scenario to a code: an agency, then its input, where ";" parts cycles and "," parts the lines
// of one. All but the last cycle must post. A scenario that is a function alone gives its findings.
// prettier-ignore
const SCENARIOS = {
  "001": [funded, "010R 1"],
  "002": [funded, "070 5 allotment=B"],
  "003": [agency, "015 5; 015R 6"],
  "004": [withProgram({ last_stage: "obligation" }), "176N 5"],
  "005": [funded, "030 1"],
  "006": [funded, "020 1"],
  "007": [paid, "301 5 amount_2=6"],
  "008": [funded, "020R 1"],
  "009": [funded, "030R 1"],
  "010": [funded, "040 1"],
  "011": [funded, "080 1"],
  "012": [funded, "040R 1"],
  "013": [funded, "082 1"],
  "014": [funded, "082 1 region=06"],
  "015": [funded, "101 1 area=02"],
  "016": [funded, "080 1 allotment=B"],
  "018": [funded, "050 1 to_program=CDB"],
  "019": [paid, "311 5"],
  "020": [paid, "301R 51"],
  "021": [funded, "032 99999999"],
  "022": [agency, "024 5; 025 6"],
  "023": [funded, "010 1 program=ZZZ"],
  "024": programRow({ consumption: "payment" }),
  "025": [funded, "080 1 region=11"],
  "026": [funded, "101 10001"],
  "027": [drawingOn("assignment"), "101 10001"],
  "028": [drawingOn("program"), "101 10001"],
  "029": [drawingOn("allotment"), "101 10001"],
  "030": [drawingOn("apportionment"), "101 10001"],
  "031": [withCategory({ category_b: "A B" }), "101 1 category_a=01 category_b=C"],
  "032": [funded, "126 1"],
  "033": [paid, "101R 1"],
  "034": [paid, "126 1"],
  "035": [withCategory(), "101 1 category_a=02"],
  "036": [limitedBy("program"), "060 9000; 082R 5, 080R 5; 080 1"],
  "037": [funded, "999 1"],
  "038": [funded, "126N 10001"],
  "039": [drawingOn("assignment"), "126N 10001"],
  "040": [drawingOn("program"), "126N 10001"],
  "041": [drawingOn("allotment"), "126N 10001"],
  "042": [drawingOn("apportionment"), "126N 10001"],
  "043": [paid, "301 10 amount_2=11"],
  "044": [limitedBy("region"), "126N 1"],
  "045": [limitedBy("area"), "126N 1"],
  "046": [limitedBy("program"), "126N 1"],
  "047": [limitedBy("state"), "126N 1"],
  "048": [limitedBy("area"), "064 5; 126N 6"],
  "049": [limitedBy("region"), "062 5; 126N 6"],
  "050": [limitedBy("program"), "060 5; 126N 6"],
  "053": [withProgram({ program_limit: "5" }), "126N 6"],
  "054": [paid, "126R 1"],
  "055": [paid, "153 1"],
  "056": [limitedBy("area"), "064 5; 126N 5; 064R 1"],
  "057": [limitedBy("region"), "062 5; 126N 5; 062R 1"],
  "058": [limitedBy("program"), "060 5; 126N 5; 060R 1"],
  "060": [limitedBy("state", { consumption: "obligation" }), "061 5 state=IN; 153N 6"],
  "061": [paid, "301 50; 176CB"],
  "062": [paid, "176 1"],
  "064": [paid, "153R 1"],
  "066": [paid, "176R 51"],
  "067": [paid, "301 51"],
  "068": [withProgram({ last_stage: "obligation" }), "153N 5; 301 6"],
  "069": [limitedBy("state"), "061 5 state=IN; 126N 6"],
  "070": [paid, "180 49"],
  "071": [paid, "180 101"],
  "072": [lettered, `376 1 ${L1}`],
  "073": [paid, `276 1 ${L1}`],
  "074": [funded, `${entry("445000", "461000")} region=05`],
  "075": [lettered, `276 5 ${L1}; 276R 6 ${L1}`],
  "076": [lettered, `276 5 ${L1}; 376R 1 ${L1}`],
  "077": [paid, "180 60; 301 11"],
  "078": [funded, "176N 5 project=P2; 301 1 project=P2"],
  "083": [paid, "176N 1"],
  "084": [paid, "074 60; 301 11"],
  "085": [paid, `074 60; 301 11 ${PH1}`],
  "086": [paid, "072 60; 301 11"],
  "087": [paid, "072 60; 073 5; 301 6"],
  "088": [paid, "070 60; 301 11"],
  "089": [paid, "070 60; 071 5; 301 6"],
  "090": [paid, "301R 5 amount_2=1"],
  "091": [paid, "302 49"],
  "093": [lettered, `276 5 ${L1}; 376 6 ${L1}`],
  "094": [paid, `180 60; 301 11 ${PH1}`],
  "095": [lettered, `276 5 ${L1} category_a=01; 376 1 ${L1} category_a=02`],
  "096": [funded, "040 1 allotment=AB"],
  "097": [funded, "010 0"],
  "098": [funded, "010 1 date=2025-09-16"],
  "099": [paid, "070 60; 071 11"],
  "100": [paid, "070 60; 070R 11"],
  "101": [funded, `176NX 10001; 301 10001 ${PH1}`],
  "102": [agency, "035 5 amount_2=5 amount_3=five"],
  "103": [funded, entry("445000", "461000", 6)],
  "104": [funded, "010 5, 000 6 count=2"],
  "105": [paid, `476 5 count=1 ${PH1}`],
  "106": [paid, "301 1 schedule=X"],
  "107": [paid, "072 60; 073 11"],
  "108": [paid, "072 60; 072R 11"],
  "109": [paid, "074 60; 074R 11"],
  "110": [agency, "701 line_code=E officer=Treasurer"],
  "111": [agency, "701 line_code=A address= city=; 701 line_code=E officer=Treasurer"],
  "112": [funded, "703 line_code=B"],
  "113": [funded, "010 1 batch=Z01"],
  "114": [agency, "701 program=ZZZ"],
  "115": [funded, "101 1 project=P*"],
  "116": [agency, "701 address_code=Q"],
  "117": [funded, "702 line_code=F"],
  "118": [agency, "701 area=09"],
  "119": [funded, "082 1 area=09"],
  "120": [agency, "701 city="],
  "121": [agency, "701 state=ZZ"],
  "122": [agency, "701 zip=123456"],
  "123": strayMark(addressCard("A"), 74),
  "124": [agency, "701 address="],
  "125": strayMark(addressCard("B"), 79),
  "126": strayMark(addressCard("C"), 64),
  "127": [agency, "701 percent=101"],
  "128": [agency, "701 routing=123456789"],
  "129": [agency, "701 officer=***"],
  "130": strayMark(addressCard("E"), 69),
  "131": [agency, "701 name="],
  "132": [agency, "701 bank_account=12*4"],
  "133": [funded, "701"],
  "134": [agency, "701 county=ABC"],
  "135": [agency, "701R"],
  "136": [agency, "702 city=Hammond"],
  "137": [agency, "701 officer_title=Mayor"],
  "138": [funded, "702"],
  "139": [funded, "701 address_code=S name=Bank; 703"],
  "140": [funded, "010 1 from=5"],
  "141": [lettered, `276 100 ${L1}; 176R 1`],
  "142": [funded, "176N 5; 126CF"],
  "143": [purged, "176F 1"],
  "144": [funded, "101 1 category_a=01; 101 1 category_a=02"],
  "145": [funded, "101 1 project_name=Pier; 101 1 project_name=Dock"],
  "146": [withCategory({ regions: "06" }), "101 1 category_a=01"],
  "147": [withCategory({ appropriations: "0170" }), "101 1 category_a=01"],
  "148": [withCategory({ federal: "1" }), "101 1 category_a=01 federal=2"],
  "149": [paid, "176CB; 901; 901"],
  "218": [funded, `${REQUEST} as_of=2025-09-16`],
  "219": [funded, `${REQUEST} distribution=D`],
  "220": [funded, `${REQUEST} report=NONE`],
  "221": [funded, `${REQUEST} report=CICA project=P1`],
  "222": programRow({ appropriation: "1*" }),
  "223": [funded, `${REQUEST} program=ZZZ`],
  "224": [funded, `${REQUEST} appropriation=0162 year=7`],
  "225": [funded, `${REQUEST} region=11`],
  "226": [funded, `${REQUEST} region=05 area=09`],
  "228": [paid, `320 5 ${PH1}`],
  "233": [funded, `${REQUEST}, ${REQUEST}`],
  "234": strayMark({ tac: "841", report: "005", distribution: "A" }, 80),
  "235": [funded, "010 1 year=7"],
  "236": [funded, `${REQUEST} allotment=AB`],
  "237": [certified, `${CONFIRM}; ${CONFIRM}`],
  "239": [scheduled, `476 5 count=1 ${PH1} certified=${TODAY}`],
  "240": [verified, `${CERTIFY} reported=${TODAY}`],
  "241": [inOctober(funded), `490R 5 ${DIFFERENCE}`],
  "242": [inOctober(funded), `490 5 ${DIFFERENCE}; 490 6 ${DIFFERENCE}`],
  "243": [inOctober(funded), `490 5 ${DIFFERENCE}; 490R 5 ${DIFFERENCE} document=B`],
  "244": [funded, `${REQUEST} report=BBCA region=05`],
  "245": [lacking("385100"), entry("385000", "385100")],
  "246": [lacking("385000"), entry("385000", "385100")],
  "247": [funded, entry("101000", "461000")],
  "248": [billed, "401R 21"],
  "249": [billed, "411 5; 401R 16"],
  "250": [billed, "411 21"],
  "251": [billed, "411R 1"],
  "252": [billed, "412 19"],
  "253": [verified, `301 1 ${PH1}`],
  "254": [scheduled, `476 6 count=1 ${PH1}`],
  "255": [scheduled, CERTIFY],
  "256": [certified, CERTIFY],
  "257": [inOctober(funded), `490 5 ${DIFFERENCE}; 490R 6 ${DIFFERENCE}`],
  "258": [scheduled, `401 5; 411 5 ${PH1}`],
  "259": strayMark(PREVALIDATION, 80),
  "260": [lettered, `276 5 ${L1}; 276 5 ${L1} category_a=02; 376 5 ${L1}; 376R 1 ${L1} category_a=02`],
  "261": [funded, `${REQUEST} region=06 from=5`],
  "262": [funded, `${REQUEST} from=5 distribution=B, ${REQUEST} region=05`],
  "263": [funded, "176N 5; 153CF"],
  "263/receivable": [billed, "403R 21"],
  "264": [funded, "176N 5; 176CB"],
  "265": [paid, "176CF"],
  "266": [billed, "401 1"],
  "267": [paid, "411 1"],
  "269": [
    withProgram({}, { appropriations: [{ appropriation: "0162", year: "5", fiscal_year: "2025", title: "Annual" }] }),
    `${funding("9", "year=5")}, 176N 9 year=5, 301 9 year=5 schedule=PH1001; 401 1 year=5 date=2024-09-30`,
  ],
  "270": [billed, "403 1 date=2025-09-14"],
  "271": [paid, "301 1 from=5"],
  "272": [withLocality, "702 locality=2000"],
  "273": [paid, "401 51"],
  "274": [paid, "195 units=1"],
  "275": [inOctober(certified), CONFIRM],
  "276": [funded, "010 1 document=A; 010 1 document=A"],
  "277": [withLocality, "702 locality=1000"],
  "278": [paid, "310 count=1, 311R 5"],
  "279": [paid, "310 6 count=1, 311 5"],
  "280": [withProgram({}, { programs: [{ program: "ESG" }] }), "310 5 count=1, 311 5 program=ESG"],
  "281": [paid, "310 55 count=2, 311 50, 311 5"],
  "282": [paid, "301 1 from=6"],
  "283": [paid, "902"],
  "284": [funded, "902"],
  "285": [paid, "176CB; 901; 902"],
  "286": [paid, "901"],
  "287": [billed, "176CB; 901"],
  "288": [paid, "176CB; 901; 176F 1"],
  "289": [paid, "901R"],
  "290": [paid, "301 1 document=A; 301 1 document=A date=2025-09-01"],
  "291": [withProgram({ consumption: "contract" }), "176N 10001"],
  "292": [funded, "126NX 10001 from=5"],
  "293": [lettered, `276 5 ${L1}; 901`],
  "294": [lettered, `276 100 ${L1}; 376 100 ${L1}; 901`],
  "295": [lettered, "176CF; 901"],
  "296": [withProgram({ requires: "project_name" }), "126N 1"],
  "297": [counting, "195R units=4"],
  "298": [counting, "176CF"],
  "299": [withProgram({ consumption: "obligation" }), "126NX 10001"],
  "300": [withProgram({ consumption: "obligation" }), "153N 10001"],
  "301": [funded, "126NX 1"],
  "333": [lettered, `276 101 ${L1}`],

  "CASH-GONE": [() => agency().given(funding("100"), "701", "176N 100", "301 100", "301R 100", "176CF", "082R 100", "080R 100", "040R 100", "030R 100"), "020R 100"],
  "CHARGE-MOVED": [paid, "301 7 document=A schedule=PH1009; 301R 7 document=A; 301 7 document=A schedule=PH1008"],
  "GRANT-CANCELLED": () => retried(paid(), "301 9999", "176CB"),
  "OTHER-KIND": [lettered, `276 5 ${L1}; 376 5 ${L1}; 301R 5`],
  RELEASED() {
    const books = paid().given("301R 1", "301 5");
    return books.release(books.books.payments.made.at(-1)).findings;
  },
  SUPERSEDED: () => retried(paid(), "301 9999 document=A", "301 1 document=A"),
  "FAIN-TAKEN": [funded, "176N 5 fain=A-1; 176N 5 project=P2 fain=A-1"],
  "NOT-LISTED": [() => funded({ tables: { defc: [{ defc_code: "Q" }] } }), "176N 5 defc=L"],
  "ATTRIBUTE-DIFFERS": [funded, "176N 5 defc=Q; 176F 5 defc=L"],
  "OUTSIDE-PERIOD": [funded, "176N 5 ends=2025-08-31; 301 5"],
  COLUMNS: strayMark(PREVALIDATION, 81),
  CUT: async () =>
    (await funded().file(writeBatch("HA1", [PREVALIDATION]).slice(0, -5)))[0].findings,
  "DUPLICATE-BATCH": [agency, "010 1 batch=HA1; 010 2 batch=HA1"],
  "DUPLICATE-FILE": async () => {
    const earlier = { name: "monday.txt", processingDate: TODAY };
    return (await funded().file(writeBatch("HA1", [PREVALIDATION]), null, earlier))[0].findings;
  },
  "EXPIRED-BALANCE": [() => annual().given("176N 5 year=5").on("2025-10-06"), "178 96 year=5"],
  "PAYEE-WAITS": [underTwoPeople, "702 name=Another"],
  "SECOND-PERSON": [underTwoPeople, "176NX 10001"],
  "FUND-CLOSED": [cancelled, "301 1 year=9"],
  "LATE-BILL": [cancelled, "179 1 year=9"],
  "CLOSED-BALANCE": [cancelled, "179 901 year=9 to_year=X"],
  "ONE-PERCENT": [cancelled, "179 101 year=9 to_year=X"],
  "TO-TREASURY": [cancelled, "411 1 year=9"],
  "FUND-NOT-BEGUN": [annual, "176N 5 year=5 date=2024-09-30"],
  "FUND-EXPIRED": [inOctober(annual), "126N 1 year=5"],
  "GRANT-CHANGED": async () => {
    const office = funded({ program: { recurring: "yes" } }).given("176N 5");
    return [...repeating(office, "176F 5").given("176DF").books.recycle.values()][0].findings;
  },
  INVALID: [funded, "010 1 date=2025-02-30"],
  MISSING: [funded, "010 1 date="],
  "NEAR-LIMIT": [withProgram({ warning_percent: "90" }), "126N 9000"],
  "NO-ACCOUNT": [lacking("310100"), "010 5; 020 5"],
  "NO-CASH": [funded, "176NX 10001; 301 10001"],
  "NOT-CERTIFIED": [verified, CONFIRM],
  "OTHER-AREA": [paid, "301 1 area=02"],
  "OVER-ALLOTMENT": [withProgram({ consumption: "contract" }), "153N 10001"],
  PRESENT: [funded, "010 1 project=P1"],
  "PROJECT-MOVED": [paid, "082R 500; 082 500 area=02; 176F 1 area=02"],
};

function retried(books, held, later) {
  books.enter(held);
  books.given(later);
  return [...books.books.recycle.values()][0].findings;
}

async function raisedBy(scenario) {
  if (typeof scenario === "function") return (await scenario()).map(({ code }) => code);
  const [open, input] = scenario;
  const books = open();
  const cycles = input.split(";").map((cycle) => cycle.split(","));
  for (const cycle of cycles.slice(0, -1)) books.given(cycle);
  return books.enter(cycles.at(-1)).flatMap(({ findings }) => findings.map(({ code }) => code));
}

test("every code is raised by some input, but for a few that are declared without effect", async () => {
  const unraised = [];
  for (const code of Object.keys(RULEBOOK.messages)) {
    if (!SCENARIOS[code] || !(await raisedBy(SCENARIOS[code])).includes(code)) unraised.push(code);
  }
  expect(unraised.toSorted()).toEqual(Object.keys(WITHOUT_EFFECT).toSorted());
  expect(unraised.length).toBeLessThanOrEqual(15);
});

test.for([
  ["a fee of most of its payment", "301 10 amount_2=6", []],
  ["a fee of the whole payment", "301 10 amount_2=10", []],
  ["a fee above its payment", "301 10 amount_2=10.01", ["007", "043"]],
  ["an unfunded part that is apportioned, but allotted", "032 1", ["012"]],
  ["a difference with Treasury in the open month", "490 5", []],
])("%s gets only the messages whose names fit", async ([, input, codes]) => {
  expect(await raisedBy([paid, input])).toEqual(codes);
});

test("the catalogue has the 219 numbers of Appendix 23 and no others, with their severities", () => {
  const listed = Object.entries(HANDBOOK).flatMap(([severity, codes]) =>
    codes.map((code) => `${code} ${severity}`),
  );
  const catalogued = Object.entries(RULEBOOK.messages)
    .filter(([key]) => /^\d/.test(key))
    .map(([key, { severity }]) => `${printedCode(key)} ${severity}`);
  expect(listed).toHaveLength(219);
  expect([...new Set(catalogued)].toSorted()).toEqual(listed.toSorted());
});
