import fc from "fast-check";
import { UserError } from "./user-error.ts";

/** A few seconds of inputs, always the same. `npm run fuzz` asks for more, from other seeds. */
export function fuzzRuns(usual: number) {
  return {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: usual * Number(process.env.FUZZ_TIMES ?? 1),
  };
}

// prettier-ignore
const STRANGE = [
  ...`,;\t"'\n\r \0\x1a\x1b\x7f\x85\\=+-@.$()[]{}<>~*?%/_09é😀ß\ufeff\u202e\u0301\uff19`,
  "", "00", "-1", "1e999", "NaN", "2147483648", "9".repeat(20), "9".repeat(400), "\\N", "\\.", "\\u0000", "$&",
  "0000-00-00", "0001-01-01", "9999-12-31", "02/30/25", "#REF!", "__proto__", "constructor", "null",
];

const strange = fc.constantFrom(...STRANGE);

const fragment = fc.oneof(
  { weight: 12, arbitrary: strange },
  { weight: 4, arbitrary: fc.stringMatching(/^[0-9A-Z ]{1,4}$/) },
  { weight: 2, arbitrary: fc.string({ unit: "binary", maxLength: 4 }) },
  // A long run finds a pattern that backtracks.
  { weight: 1, arbitrary: strange.map((unit) => unit.repeat(5000).slice(0, 5000)) },
);

const CHANGES = {
  overtype: (text, at, piece) => text.slice(0, at) + piece + text.slice(at + piece.length),
  insert: (text, at, piece) => text.slice(0, at) + piece + text.slice(at),
  remove: (text, at, piece) => text.slice(0, at) + text.slice(at + piece.length + 1),
  cut: (text, at) => text.slice(0, at),
  replaceWord(text, at, piece) {
    const words = [...text.matchAll(/[\w.-]+/g)];
    const { index = 0, 0: word = "" } = words[at % words.length] ?? {};
    return text.slice(0, index) + piece + text.slice(index + word.length);
  },
  repeatLine(text, at) {
    const lines = text.split("\n");
    return lines.toSpliced(at % lines.length, 0, lines[(at >> 2) % lines.length]).join("\n");
  },
  dropLine(text, at) {
    const lines = text.split("\n");
    return lines.toSpliced(at % lines.length, 1).join("\n");
  },
};

// Overtyping keeps a record's columns, and a new word keeps a row's, so those reach furthest.
const change = fc.tuple(
  fc.constantFrom(...Object.keys(CHANGES), ...Array(3).fill(["overtype", "replaceWord"]).flat()),
  fc.noBias(fc.nat()),
  fragment,
);

/** One of these sound texts, with a few changes. */
export function damaged(...samples: string[]) {
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(change, { minLength: 1, maxLength: 4 }))
    .map(([sample, changes]) =>
      changes.reduce(
        (text, [how, at, piece]) => CHANGES[how](text, at % (text.length + 1), piece),
        sample,
      ),
    );
}

/** Holds `read` to a result or a `UserError` for each input, and to meeting both. */
export async function resultOrRefusal(inputs, read, usualRuns: number): Promise<void> {
  const met = new Set<string>();
  const property = fc.asyncProperty(inputs, async (input) => {
    try {
      met.add((await read(input)) === false ? "refusal" : "result");
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      met.add("refusal");
    }
  });
  await fc.assert(property, fuzzRuns(usualRuns));
  if (met.size < 2) throw new Error(`every input ended in a ${[...met]}, so little was tried`);
}
