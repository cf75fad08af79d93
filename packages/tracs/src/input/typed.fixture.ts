// Typed from the start positions in the TRACS MAT User Guide, Chapter 6, with no help from the layouts.

/** A record from texts by start position. */
function typed(texts: Record<number, string>): string {
  return Object.entries(texts).reduce((record, [at, text]) => overtype(record, +at, text), "");
}

function overtype(record: string, start: number, text: string): string {
  return (
    record.padEnd(start - 1).slice(0, start - 1) + text + record.slice(start - 1 + text.length)
  );
}

/** An owner's Section 8 voucher for April 2025, for $41,805, with every section and claim type. */
// prettier-ignore
export const OWNERS = [
  typed({
    1: "VCHHR2.0.2.C00001", 18: "03102025", 26: "141500", 32: "APRIL RUN 7", 52: "LAKEVIEW MGMT",
    67: "100 N STATE ST", 87: "CHICAGO", 102: "IL", 104: "60602", 109: "00001", 114: "00000",
    119: "00000", 149: "LAKEVIEW TERRACE", 184: "1", 195: "07135001", 203: "IL060000001",
    214: "000011", 220: "TRACM00042", 230: "03102025", 238: "Developed In-house", 258: "N/A",
  }),
  "MAT302.0.2.C00002100010000000000050002",
  typed({
    1: "200003", 7: "9999999999", 17: "04012025", 25: "LAKEVIEW MANAGEMENT COMPANY", 60: "361234567",
    69: "0100", 73: "0090", 77: "0001", 81: "0006", 85: "0003", 89: "0001", 93: "0002", 97: "0003",
    101: "00005", 106: "06152019", 114: "0090", 118: "0000040000", 128: "0002", 132: "-000000575",
    142: "0005", 146: "0000000100", 156: "0000000200", 166: "0000000300", 176: "0000000400",
    186: "0000000500", 196: "0000000880", 206: "0000041805", 216: "LAKEVIEW TERRACE LP",
    261: "GENERAL PARTNER", 306: "PARTNER", 326: "03092025", 334: "3125550100",
  }),
  "5000041IL8002500000010000000100",
  "5000052IL8002500000010000000200",
  "5000063IL8002500000020000000300",
  "5000074IL8002500000030000000400",
  "5000085IL8002500000040000000500",
  "600009SERV0000001000SERVICE COORDINATOR, APRIL",
  "600010OARQ-000000120REFUND OF AN OVERBILLING",
  "VCHND2.0.2.C00011",
];

/** Each change is a record number, a start position and the text to type there. */
export function changed(records: string[], ...changes: [number, number, string][]): string[] {
  return changes.reduce(
    (all, [number, start, text]) => all.with(number - 1, overtype(all[number - 1], start, text)),
    records,
  );
}

export const FORWARDED = changed(
  OWNERS,
  [1, 283, "03122025"],
  [1, 291, "CA SYSTEM"],
  [1, 311, "4.1"],
);

/** Approved for $40,805 by an administrator with no CA ID, with $150.75 of offsets and $1,000.00 from reserves. */
// prettier-ignore
export const APPROVED = changed(
  FORWARDED,
  [3, 350, "0000039000"], [3, 360, "-000000575"], [3, 370, "0000000100"], [3, 380, "0000000200"],
  [3, 390, "0000000300"], [3, 400, "0000000400"], [3, 410, "0000000500"], [3, 420, "0000000880"],
  [3, 430, "0000040805"], [3, 440, "0000010050"], [3, 450, "0000005025"], [3, 460, "0003965425"],
  [3, 470, "0000100000"], [3, 480, "03112025"], [3, 488, "-000001000"],
);

export const PERFORMANCE_BASED = changed(APPROVED, [1, 268, "IL800"]);

/** The owner's voucher with no sections 5 and 6, for $39,425. */
export const PLAIN = changed(
  [...OWNERS.slice(0, 3), "VCHND2.0.2.C00004"],
  [1, 214, "000004"],
  [2, 31, "00000000"],
  [3, 142, "0".repeat(64)],
  [3, 206, "0000039425"],
);

/** Deletes voucher 1. */
export const DELETION = [
  ...changed([OWNERS[0]], [1, 109, "0000000001"], [1, 214, "000003"]),
  typed({
    1: "MAT312.0.2.C00002",
    18: "0000000001",
    28: "04012025",
    36: "LAKEVIEW TERRACE LP",
    81: "GENERAL PARTNER",
  }),
  "VCHND2.0.2.C00003",
];

export const fileOf = (...groups: string[][]) => `${groups.flat().join("\n")}\n`;
