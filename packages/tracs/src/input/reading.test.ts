import { bytesOf, openInput, UnreadableInput } from "@fundline/shared";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { isFatal } from "../messages.ts";
import { matResponse, readableResponse } from "../reports/response.ts";
import { updateVouchers } from "../rules/vouchers.ts";
import { contractHistory } from "../tables/contract-history.ts";
import { editGroup } from "./edit.ts";
import { RELEASES } from "./releases.ts";
import { groupsIn, lacksLastTrailer } from "./split.ts";
import { editTransmission } from "./transmission-edit.ts";
import { changed, DELETION, fileOf, OWNERS, PERFORMANCE_BASED, PLAIN } from "./typed.fixture.ts";

const open = (content) => openInput(bytesOf(Buffer.from(content)));

async function groupsOf(content) {
  const groups = [];
  for await (const page of groupsIn(await open(content))) groups.push(...page);
  return groups;
}

const GROUPS = [OWNERS, DELETION, PERFORMANCE_BASED];
const FILE = fileOf(...GROUPS);
const LENGTHS = { VCHHR: 343, MAT30: 38, MAT31: 125, VCHND: 17, 2: 497, 5: 31, 6: 98 };
const FULL = GROUPS.flat().map((text) =>
  text.padEnd(LENGTHS[text.slice(0, 5)] ?? LENGTHS[text[0]]),
);

test("each record's fields are numbered in turn, and leave no gap", () => {
  for (const layout of Object.values(RELEASES).flatMap(Object.values)) {
    const fields = Object.values(layout.fields);
    expect(fields.map(({ number, first }) => [number, first])).toEqual(
      fields.map((_, at) => [at + 1, (fields[at - 1]?.last ?? 0) + 1]),
    );
  }
});

test.for([
  ["full-length records", FULL.join("\r\n")],
  ["no line ends", FULL.join("")],
  ["records padded to one length", FULL.map((text) => text.padEnd(600)).join("\n")],
  ["blank lines and a DOS end mark", `\n${FILE.replaceAll("\n", "\r\n\r\n")}\x1a`],
  ["UTF-16", iconv.encode(FILE, "utf16")],
])("a file with %s reads the same", async ([, content]) => {
  const groups = await groupsOf(content);
  expect(groups.map((group) => group.map(({ text }) => text))).toEqual(GROUPS);
  expect(await lacksLastTrailer(await open(content))).toBe(false);
});

test("a file that stops anywhere within a group is unfinished", async () => {
  const whole = fileOf(PLAIN).trimEnd();
  for (let length = 1; length < whole.length; length += 3)
    expect(await lacksLastTrailer(await open(FILE + whole.slice(0, length))), `${length}`).toBe(
      true,
    );
});

test("a group with no trailer ends at the next header", async () => {
  const groups = await groupsOf(fileOf(OWNERS.slice(0, 5), PLAIN, ["stray"], PLAIN));
  const codes = groups.map((group) =>
    editGroup(group, "2025-03-14").findings.map(({ code }) => code),
  );
  expect(codes).toEqual([["VO"], [], ["VO"], []]);
});

const receiptOf = (group) => ({
  ...editGroup(group, "2025-03-14"),
  file: "april.mat",
  line: 1,
  opening: group[0].text,
  status: "rejected",
  vouchers: [],
  processedOn: "2025-03-14",
  processedAt: "180102",
});

const responseTo = async (records) => matResponse(receiptOf((await groupsOf(fileOf(records)))[0]));

test("the response is a VCHER for each error, VCHTR and VCHVC", async () => {
  expect(await responseTo(changed(OWNERS, [2, 31, "0004"]))).toBe(`@*@           TRACM00042
Record ID: VCHER
Release/Version: 2.0.2.C
Record Number: 00001
Original Date: 03102025
Original Time: 141500
Tenant Number:
Record Type Error: MAT30
Record Section Error: 1
Record in Error: 00002
Field Number in Err: 0008
Field Content in Err: 0004
Type Field Error:
Type Mandatory Err:
Trans Rec Cnt Err: Q
Site Rptd Count: 000004
MAT Calculated Count: 000005
Error Message: Section Count Does Not Agree; expected 5

@*@           TRACM00042
Record ID: VCHTR
Release/Version: 2.0.2.C
Record Number: 00002
Original Date: 03102025
Original Time: 141500
Error Date: 03142025
Error Time: 180102
OA Defined Data: APRIL RUN 7
Sender Name: LAKEVIEW MGMT
Sender Address: 100 N STATE ST
Sender City: CHICAGO
Sender State: IL
Sender Zip: 60602
Total Error Recs: 000001
Total Field Err: 000000
Total Mandatory Err: 000000
Total Rec Cnt Err: 000001
OA Software Vendor: Developed In-house
OA Software Rel/Ver: N/A
CA Software Vendor:
CA Software Rel/Ver:
Agency Defined Data:
Sender Name: LAKEVIEW MGMT
Response Message: 1 ERRORS DETECTED IN THIS MAT SUBMISSION

Processing Mailbox ID: @*@           TRACM00042VCHVC2.0.2.C000030310202503142025000000000000000000010000000000
`);
});

const CORRECTION = changed(OWNERS, [3, 7, "0000000001"]);

// Columns 81 to 110: originals, corrections and MAT31s that passed the MAT edit, then those submitted to it.
test.for([
  ["an original", OWNERS, "100100"],
  ["a correction", CORRECTION, "010010"],
  ["a deletion", DELETION, "001001"],
  ["a correction that fails the MAT edit", changed(CORRECTION, [3, 73, "0001"]), "000010"],
  ["a deletion that fails the MAT edit", changed(DELETION, [2, 30, "02"]), "000001"],
  ["a failed transmission edit", changed(OWNERS, [1, 214, "000012"]), "000000"],
])("VCHVC counts %s", async ([, records, counts]) => {
  const control = (await responseTo(records)).split("\n").at(-2);
  expect(control.slice(80)).toBe(counts.replace(/./g, "0000$&"));
});

test("no damage to a file crashes the reader, the update or the response", async () => {
  const text = fc.oneof(
    fc.string({ unit: "binary", maxLength: 3 }),
    fc.constantFrom("", "\n", "-", "0", " ", "9", "VCHHR", "\n2", "MAT31"),
  );
  const damage = fc.array(fc.tuple(fc.nat(4000), fc.constantFrom(0, 1, 1, 1, 40), text), {
    minLength: 1,
    maxLength: 5,
  });
  const row = { contract: "IL060000001", subsidy_type: "1", units: "100" };
  const contracts = contractHistory([{ revision: 1, key: row.contract, row }]);
  const survives = fc.asyncProperty(
    fc.constantFrom(FILE, FULL.join("")),
    damage,
    async (whole, cuts) => {
      const content = cuts.reduce((left, [at, lost, put]) => {
        const start = at % left.length;
        return left.slice(0, start) + put + left.slice(start + lost);
      }, whole);
      const groups = await groupsOf(content).catch((error) => {
        expect(error).toBeInstanceOf(UnreadableInput);
        return [];
      });
      for (const group of groups) {
        const receipt = receiptOf(group);
        expect(matResponse(receipt)).toMatch(/^[ -~\n]*\nProcessing.{100}\n$/);
        expect(readableResponse(receipt)).toContain("april.mat");
        if (receipt.findings.some(isFatal)) continue;
        const transmission = editTransmission(group);
        const file = { contracts, versions: [], lastId: 0 };
        const update = updateVouchers(transmission, transmission.header, file, "2025-03-14");
        expect(update.versions.length > 0).toBe(!update.findings.some(isFatal));
      }
    },
  );
  await fc.assert(survives, { seed: 202, numRuns: 600 });
});
