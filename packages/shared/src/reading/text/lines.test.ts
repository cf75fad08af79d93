import { expect, test } from "vitest";
import { bytesOf, LIMITS, openInput } from "../index.ts";
import { linesOf, tableOf, textsOf } from "../input.fixture.ts";

const card = (number) => `H01176  ${number}`.padEnd(80);
const CARDS = [1, 2, 3].map(card);

test.each(["\n", "\r\n", "\r", "\x85", ""])("line end %j gives the same cards", async (end) => {
  const numbered = CARDS.map((text, at) => ({ line: at + 1, text }));
  for (const ending of ["", end, "\r\n", `${end}\x1a`, "\r\n\x1a\x1a\r\n"]) {
    expect(await linesOf(`\ufeff${CARDS.join(end)}${ending}`)).toEqual(numbered);
  }
});

test("blank lines are counted, and lines keep their length", async () => {
  expect(await linesOf("\n a \r\n   \n\rb")).toEqual([
    { line: 2, text: " a " },
    { line: 5, text: "b" },
  ]);
});

test("nothing after a DOS end mark is lost", async () => {
  expect(await textsOf("a\n\x1a\nb\n\x1a\ufeffc\nd\x1ae\n")).toEqual(["a", "b", "c", "d\x1ae"]);
  expect(await textsOf("aaaa\x1abbbb\x1a", 4)).toEqual(["aaaa", "bbbb"]);
});

test("a long file with no line ends is cut, and is no table", async () => {
  const cards = Array.from({ length: 10_000 }, (_, at) => card(at));
  expect(await textsOf(cards.join("").trimEnd())).toEqual(cards.with(-1, card(9999).trimEnd()));
  expect(await tableOf(cards.join(""))).toBeUndefined();
});

test("records of several lengths are cut by their own beginnings", async () => {
  const records = Array.from({ length: 5000 }, (_, at) =>
    `${100 + (at % 300)}`.padEnd(100 + (at % 300), "x"),
  );
  expect(await textsOf(records.join(""), (ahead) => Number(ahead.slice(0, 3)))).toEqual(records);
  await expect(textsOf("005xx???", (ahead) => Number(ahead.slice(0, 3)))).rejects.toThrow(
    /^line 2: .*length cannot be told/,
  );
});

test("the opening is the first non-blank lines", async () => {
  const { opening } = await openInput(bytesOf(`\ufefffirst\n\n${"more\n".repeat(100)}`));
  expect(opening).toEqual(["first", ...Array(LIMITS.openingRows - 1).fill("more")]);
});

test("a zero byte is refused with its place", async () => {
  await expect(linesOf(`${CARDS.join("\n")}\nH01\0`)).rejects.toMatchObject({
    line: 4,
    column: "4",
  });
});

test("a line past the limit is refused", async () => {
  const content = `a\nb\n${"c".repeat(LIMITS.lineLength + 1)}\nd`;
  await expect(linesOf(content)).rejects.toThrow(/^line 3: the line is longer than 65,536/);
});

test("a file that never ends is refused", async () => {
  const piece = Buffer.alloc(1024 * 1024, "x");
  async function* endless() {
    for (;;) yield piece;
  }
  await expect(openInput(endless)).rejects.toThrow(/larger than 2,048 MiB/);
});

test("too many lines are refused", async () => {
  await expect(linesOf(Buffer.alloc(LIMITS.rows + 1, "\n"))).rejects.toThrow(/25,000,000 lines/);
});
