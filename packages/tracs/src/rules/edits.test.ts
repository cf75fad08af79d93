import { describe, expect, test } from "vitest";
import { CATALOGUE, isFatal } from "../messages.ts";
import { editGroup } from "../input/edit.ts";
import { editTransmission } from "../input/transmission-edit.ts";
import {
  APPROVED,
  changed,
  DELETION,
  FORWARDED,
  OWNERS,
  PERFORMANCE_BASED,
  PLAIN,
} from "../input/typed.fixture.ts";
import { contractHistory } from "../tables/contract-history.ts";
import { contractKey } from "../tables/contracts.ts";
import { updateVouchers } from "./vouchers.ts";

const CONTRACT = {
  contract: "IL060000001",
  project_number: "07135001",
  subsidy_type: "1",
  units: "100",
};

const DAY = "2025-03-14";

const onFile = (goneForPayment = false) => [
  {
    voucher_id: "0000000001",
    action: "original",
    contract: "IL060000001",
    month: "2025-04",
    sender: "TRACM00042",
    approved: null,
    payment: goneForPayment ? { state: "paid" } : undefined,
  },
];

/** All three stages. Each message is its code, record number and field number. */
function messages(records, { vouchers = [], contract = {} } = {}) {
  const group = records.map((text, at) => ({ line: at + 1, text: text.trimEnd() }));
  let { findings } = editGroup(group, DAY);
  if (!findings.some(isFatal)) {
    const transmission = editTransmission(group);
    const row = { ...CONTRACT, ...contract };
    const contracts = contractHistory([{ revision: 1, key: contractKey(row), row }]);
    const file = { contracts, versions: [...vouchers], lastId: 1 };
    const update = updateVouchers(transmission, transmission.header, file, DAY);
    findings = [...findings, ...update.findings];
  }
  return findings.map(
    ({ code, recordNumber, fieldNumber = "-" }) => `${code} ${recordNumber}.${fieldNumber}`,
  );
}

const blank = (width) => " ".repeat(width);
const zeros = (width) => "0".repeat(width);
const ofType = (type, records = PLAIN) => changed(records, [1, 184, type]);
const prac = (type) => changed(ofType(type), [3, 73, "009400000006" + "0000"]);
const contractOfType = (subsidy_type) => ({ contract: { subsidy_type } });
const ON_FILE = { vouchers: onFile() };

// The message; the group; the start position; what fails there; what passes there; the voucher file.
// prettier-ignore
const FIELDS = [
  ["V 1.2",   OWNERS, 6,   "2.0.2.D",    "2.0.2.C"],
  ["R 1.3",   OWNERS, 13,  "00002",      "00001"],
  ["D 1.4",   OWNERS, 18,  "02292025",   "02292024"],
  ["Z 1.4",   OWNERS, 18,  zeros(8),     "01012025"],
  ["T 1.5",   OWNERS, 26,  "240000",     "000000"],
  ["X 1.7",   OWNERS, 52,  "CAFÉ",       "CAFE"],
  ["E 1.12",  OWNERS, 109, "00002",      "00001"],
  ["N 1.12",  OWNERS, 109, "    1",      "00001"],
  ["E 1.13",  OWNERS, 114, "00001",      blank(5)],
  ["F 1.14",  OWNERS, 119, "00001",      blank(5)],
  ["F 1.17",  OWNERS, 184, "4",          "1"],
  ["V4 1.17", OWNERS, 184, "9",          "1"],
  ["V4 1.19", OWNERS, 195, "07135002",   "07135001"],
  ["S 1.19",  OWNERS, 195, blank(8),     "07135001"],
  ["V4 1.20", OWNERS, 203, "IL060000009", "il060000001"],
  ["E 1.21",  OWNERS, 214, "000010",     "000011"],
  ["Z 1.21",  OWNERS, 214, zeros(6),     "000011"],
  ["K 1.22",  OWNERS, 220, "TRACX00042", "TRACM99999"],
  ["X 1.22",  OWNERS, 220, "TRACMÉ",     "TRACM1"],
  ["S 1.28",  FORWARDED, 283, blank(8),  "03132025"],
  ["S 1.29",  FORWARDED, 291, blank(20), "X"],
  ["S 1.30",  FORWARDED, 311, blank(10), "N/A"],
  ["F 1.32",  OWNERS, 341, "811",        "231"],
  ["W 1.-",   OWNERS, 344, "X",          " "],
  ["V 2.2",   OWNERS, 6,   "2.0.2.B",    "2.0.2.C"],
  ["F 2.4",   OWNERS, 18,  "2",          "1"],
  ["F 2.5",   OWNERS, 19,  "0002",       "0001"],
  ["Q 2.8",   OWNERS, 31,  "0004",       "0005"],
  ["Q 2.9",   OWNERS, 35,  "0003",       "0002"],
  ["R 3.2",   OWNERS, 2,   "00004",      "00003"],
  ["V1 3.3",  OWNERS, 7,   "9999999999", "0000000001", ON_FILE],
  ["V2 3.3",  OWNERS, 7,   "0000000002", "0000000001", ON_FILE],
  ["10 3.4",  OWNERS, 17,  "04022025",   "05012025"],
  ["A1 3.7",  OWNERS, 73,  "0089",       "00890002"],
  ["V8 3.7",  OWNERS, 69,  "00990089",   "01000090"],
  ["N 3.8",   OWNERS, 73,  "009O",       "0090"],
  ["P 3.10",  OWNERS, 81,  "-006",       "0006"],
  ["A2 3.15", OWNERS, 101, "00004",      "00005"],
  ["D 3.16",  OWNERS, 106, "13012019",   blank(8)],
  ["N 3.16",  OWNERS, 106, "6/1/2019",   zeros(8)],
  ["N 3.18",  OWNERS, 118, "+000040000", "0000040000"],
  ["N 3.20",  OWNERS, 132, "000000-575", "-000000575"],
  ["A3 3.22", OWNERS, 146, "0000000101", "0000000100"],
  ["P 3.22",  OWNERS, 146, "-000000100", "0000000100"],
  ["A3 3.23", OWNERS, 156, "0000000201", "0000000200"],
  ["A3 3.24", OWNERS, 166, "0000000301", "0000000300"],
  ["A3 3.25", OWNERS, 176, "0000000401", "0000000400"],
  ["A3 3.26", OWNERS, 186, "0000000501", "0000000500"],
  ["A4 3.27", OWNERS, 196, "0000001120", "0000000880"],
  ["A5 3.28", OWNERS, 206, "0000041806", "0000041805"],
  ["2 3.34",  OWNERS, 350, APPROVED[2].slice(349), zeros(148)],
  ["S 3.34",  PERFORMANCE_BASED, 350, blank(148), APPROVED[2].slice(349)],
  ["S 3.36",  APPROVED, 370, blank(10),  "0000000100"],
  ["A6 3.42", APPROVED, 430, "0000040806", "0000040805"],
  ["A6 3.42", APPROVED, 440, "0009000000", "0000010050"],
  ["N 3.43",  APPROVED, 440, "0000100.50", "0000010050"],
  ["12 3.45", APPROVED, 460, "0000039654", zeros(10)],
  ["Z 3.47",  APPROVED, 480, zeros(8),   "03122025"],
  ["F 4.3",   OWNERS, 7,   "6",          "1"],
  ["Z 4.5",   OWNERS, 22,  zeros(10),    "0000000100"],
  ["P 4.5",   OWNERS, 22,  "-000000100", "0000000100"],
  ["W 4.-",   OWNERS, 1,   "3",          "5"],
  ["11 5.4",  changed(OWNERS, [5, 7, "1"], [3, 146, "00000003000000000000"]), 8, OWNERS[3].slice(7, 21), "ANOTHER"],
  ["F 9.3",   OWNERS, 7,   "RENT",       "DRUG"],
  ["A7 9.3",  OWNERS, 7,   "ADMN",       "FORQ"],
  ["A7 9.3",  FORWARDED, 7, "ADMN",      "OARQ"],
  ["A7 9.3",  APPROVED, 7, "INTA",       "ADMN"],
  ["Z 9.4",   OWNERS, 11,  "-000000000", "0000001000"],
  ["R 11.3",  OWNERS, 13,  "00012",      "00011"],
  ["V2 2.4",  DELETION, 18, "9999999999", "0000000001", ON_FILE],
  ["10 2.5",  DELETION, 28, "04302025",  "04012025", ON_FILE],
  ...["7", "8"].flatMap((type) => [
    ["A9 3.9",  prac(type), 73, "00930001", "00940000", contractOfType(type)],
    ["A9 3.11", prac(type), 81, "00050001", "00060000", contractOfType(type)],
  ]),
  ...["2", "3", "7", "8", "9"].map((type) => ["S 1.19", prac(type), 195, blank(8), "07135001", contractOfType(type)]),
  ...["1", "7", "8", "9"].map((type) => ["S 1.20", prac(type), 203, blank(11), "IL060000001", contractOfType(type)]),
  ...["2", "3"].map((type) => ["A8 3.21", ofType(type), 142, "0001", "0000", contractOfType(type)]),
];

// Every other M in the guide: record, field, start position and length.
// prettier-ignore
const MANDATORY = [
  [1, 3, 13, 5], [1, 4, 18, 8], [1, 5, 26, 6], [1, 7, 52, 15], [1, 9, 87, 15], [1, 17, 184, 1], [1, 21, 214, 6],
  [1, 22, 220, 10], [1, 23, 230, 8], [1, 24, 238, 20], [1, 25, 258, 10], [2, 2, 6, 7], [2, 3, 13, 5], [2, 4, 18, 1],
  [2, 5, 19, 4], [3, 2, 2, 5], [3, 3, 7, 10], [3, 4, 17, 8], [3, 7, 69, 4], [3, 8, 73, 4], [3, 9, 77, 4], [3, 10, 81, 4],
  [3, 11, 85, 4], [3, 17, 114, 4], [3, 18, 118, 10], [3, 19, 128, 4], [3, 20, 132, 10], [3, 21, 142, 4], [3, 22, 146, 10],
  [3, 23, 156, 10], [3, 24, 166, 10], [3, 25, 176, 10], [3, 26, 186, 10], [3, 27, 196, 10], [3, 28, 206, 10],
  [3, 29, 216, 45], [3, 30, 261, 45], [3, 32, 326, 8], [4, 3, 7, 1], [4, 4, 8, 14], [4, 5, 22, 10], [9, 3, 7, 4],
  [9, 4, 11, 10], [11, 2, 6, 7], [11, 3, 13, 5],
].map(([record, field, start, length]) => [`S ${record}.${field}`, OWNERS, start, blank(length), ""]);

// prettier-ignore
const MANDATORY_IN_MAT31 = [[4, 18, 10], [5, 28, 8], [6, 36, 45], [7, 81, 45]]
  .map(([field, start, length]) => [`S 2.${field}`, DELETION, start, blank(length), "", ON_FILE]);

const ONE_CLAIM = changed(
  [...PLAIN.slice(0, 3), OWNERS[3], "VCHND2.0.2.C00005"],
  [1, 214, "000005"],
  [2, 31, "0001"],
  [3, 142, "00010000000100"],
  [3, 206, "0000039525"],
);
const TWO_VOUCHERS = changed(
  [...PLAIN.slice(0, 3), ...PLAIN.slice(1)],
  [1, 109, "00002"],
  [1, 214, "000006"],
  [4, 13, "00004"],
  [5, 2, "00005"],
  [6, 13, "00006"],
);
const TRAILER = (number) => `VCHND2.0.2.C0000${number}`;

// prettier-ignore
const GROUPS = [
  ["VO 1.-",  "no header", OWNERS.slice(1)],
  ["VO 1.-",  "no trailer", OWNERS.slice(0, -1)],
  ["VO 1.-",  "half a transmission", OWNERS.slice(0, 3)],
  ["E 1.21",  "a lost record", OWNERS.toSpliced(4, 1)],
  ["E 1.21",  "a repeated record", OWNERS.toSpliced(4, 0, OWNERS[4])],
  ["R 4.2",   "two records that changed places", OWNERS.with(3, OWNERS[4]).with(4, OWNERS[3])],
  ["W 2.-",   "sections with no section 1", OWNERS.toSpliced(1, 1)],
  ["W 4.-",   "section 2 after a section 5", OWNERS.with(2, OWNERS[3]).with(3, OWNERS[2])],
  ["S 3.18",  "a record cut short", OWNERS.with(2, OWNERS[2].slice(0, 117))],
  ["Q 2.5",   "no section 2", changed([...PLAIN.slice(0, 2), TRAILER(3)], [1, 214, "000003"])],
  ["Q 2.8",   "a claim left out", changed(ONE_CLAIM.toSpliced(3, 2, TRAILER(4)), [1, 214, "000004"])],
  ["V7 1.-",  "two MAT30s", TWO_VOUCHERS],
  ["V7 1.-",  "nothing", changed([PLAIN[0], TRAILER(2)], [1, 109, "00000"], [1, 214, "000002"])],
  ["A8 4.3",  "a Rent Supplement claim", ofType("2", ONE_CLAIM)],
  ["A8 4.3",  "a RAP claim", ofType("3", ONE_CLAIM)],
  ["V2 2.4",  "a deletion for another month", changed(DELETION, [2, 28, "05"]), ON_FILE],
  ["V5 2.4",  "a deletion once it has gone", DELETION, { vouchers: onFile(true) }],
  ["V5 3.3",  "a correction once it has gone", changed(OWNERS, [3, 7, "0000000001"]), { vouchers: onFile(true) }],
];

// prettier-ignore
const PASSING = [
  ["a Section 8 claim", ONE_CLAIM],
  ["INTA from a performance-based administrator", changed(PERFORMANCE_BASED, [9, 7, "INTA"])],
  ["ADMN from a performance-based administrator", changed(PERFORMANCE_BASED, [9, 7, "ADMN"])],
  ["Section 8 with no FHA number", changed(PLAIN, [1, 195, blank(8)]), { contract: { project_number: "" } }],
  ["RAP with no contract number", changed(ofType("3"), [1, 203, blank(11)]), contractOfType("3")],
  ["abated units under a PAC", ofType("9"), contractOfType("9")],
  ["an owner's optional dates as zeros", changed(OWNERS, [1, 283, zeros(8)], [3, 106, zeros(8)], [3, 480, zeros(8)])],
  ["no exceptions entered", changed(OWNERS, [3, 89, blank(25)])],
];

describe("one fault gives one message", () => {
  test.for([...FIELDS, ...MANDATORY, ...MANDATORY_IN_MAT31])(
    "%s, case %#",
    ([message, records, start, bad, good, file]) => {
      const number = Number(/ (\d+)/.exec(message)[1]);
      expect(messages(changed(records, [number, start, bad]), file)).toEqual([message]);
      expect(messages(changed(records, [number, start, good]), file)).toEqual([]);
    },
  );

  test.for(GROUPS)("%s for %s", ([message, , records, file]) => {
    expect(messages(records, file)).toEqual([message]);
  });
});

test.for(PASSING)("%s passes", ([, records, file]) => {
  expect(messages(records, file)).toEqual([]);
});

test("separate faults are all reported, in the order of the records", () => {
  const records = changed(OWNERS, [9, 7, "RENT"], [3, 73, "0089"], [1, 220, "X"]);
  expect(messages(records)).toEqual(["K 1.22", "A1 3.7", "F 9.3"]);
});

test("every code has a case", () => {
  const raised = [...FIELDS, ...GROUPS].map(([message]) => message.split(" ")[0]);
  // V3 takes a database to see, in the command's vouchers.test.ts, and V9 a second contract, in same-bill.test.ts.
  expect(Object.keys(CATALOGUE).filter((code) => !raised.includes(code))).toEqual(["V9", "V3"]);
});
