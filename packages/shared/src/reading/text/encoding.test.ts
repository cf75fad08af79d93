import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { BLOCK_BYTES } from "../bytes.ts";
import { bytesOf, openInput, UnreadableInput } from "../index.ts";
import { inPieces, textsOf } from "../input.fixture.ts";

const LINES = [
  "H01176  CAÑON CITY – JOSÉ’S  0000000125000",
  "H01301  PLAIN                0000000000100",
];
const TEXT = `${LINES.join("\r\n")}\r\n`;

describe("the same lines come from", () => {
  test.each([
    ["utf-8", false],
    ["utf-8", true],
    ["utf-16le", false],
    ["utf-16le", true],
    ["utf-16be", false],
    ["utf-16be", true],
    ["windows-1252", false],
  ])("%s, byte-order mark %s", async (encoding, addBOM) => {
    const content = iconv.encode(TEXT, encoding, { addBOM });
    expect(await textsOf(content)).toEqual(LINES);
    expect(await textsOf(inPieces(content, 1))).toEqual(LINES);
  });

  test.each(["15", "25", "0d25", ""])("EBCDIC with line end '%s'", async (end) => {
    const content = Buffer.from(
      `c8f0f1f1f7f640c3c169d6d5${end}d3f0f2f3f0f1408160a94bf9${end}`,
      "hex",
    );
    expect(await textsOf(content, 12)).toEqual(["H01176 CAÑON", "L02301 a-z.9"]);
  });
});

test("a Windows-1252 byte at the end of a long ASCII file is read", async () => {
  const content = iconv.encode(`${"0123456789\n".repeat(100_000)}PEÑA’S`, "windows-1252");
  expect((await textsOf(content)).at(-1)).toBe("PEÑA’S");
});

test("Windows-1252 that is also sound UTF-8 follows the rest of its file", async () => {
  const content = iconv.encode(`JOSÉ’S\n${"0123456789\n".repeat(50_000)}PEÑA`, "windows-1252");
  expect((await textsOf(content))[0]).toBe("JOSÉ’S");
});

test("runs of Windows-1252 punctuation are not another code page", async () => {
  const text = "Title ¯¯¯¯¯¯ “Café…”\xa0– São João\xa0\xa0\xa0\xa0end";
  expect(await textsOf(iconv.encode(text, "windows-1252"))).toEqual([text]);
});

test("a stray Windows-1252 letter in UTF-8 spoils neither", async () => {
  const content = Buffer.concat([Buffer.from("Peña Hawaiʻi\nZo"), Buffer.of(0xeb)]);
  expect(await textsOf(content)).toEqual(["Peña Hawaiʻi", "Zoë"]);
});

test.each([1, 2, 3, 4, 5, 6])(
  "a character or line end %i bytes before a block's end",
  async (gap) => {
    const content = `a\nb${"\n".repeat(BLOCK_BYTES - 3 - gap)}😀\r\nz`;
    const input = await openInput(bytesOf(content));
    const lines = [];
    for await (const page of input.lines(80)) lines.push(...page);
    expect(lines.slice(2)).toEqual([
      { line: BLOCK_BYTES - 1 - gap, text: "😀" },
      { line: BLOCK_BYTES - gap, text: "z" },
    ]);
  },
);

test.each([
  ["", /empty/],
  ["\ufeff \r\n\r\n\x1a", /empty/],
  ["%PDF-1.7\n", /PDF/],
  ["<html><table>", /web page/],
  [Buffer.from("d0cf11e0a1b11ae1", "hex"), /\.xls\b.*password/],
  [gzipSync("batch,tac"), /compressed/],
  [iconv.encode("batch", "utf-32le", { addBOM: true }), /UTF-32/],
  [iconv.encode("name\nMain Street\nУлица Мира", "windows-1251"), /^line 3: .*code page/],
  [iconv.encode("name\nSakura サクラ", "shift_jis"), /^line 2: .*code page/],
  [Buffer.alloc(500), /binary/],
  [Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), /binary/],
  [iconv.encode(TEXT, "utf-16le").subarray(0, -1), /UTF-16.*cut short/],
])("refusal %# names its cause", async (content, cause) => {
  const reading = textsOf(content);
  await expect(reading).rejects.toThrow(UnreadableInput);
  await expect(reading).rejects.toThrow(cause);
});
