import {
  chunkGauge,
  type Input,
  LIMITS,
  type Line,
  UnreadableInput,
  withCommas,
} from "@fundline/shared";
import { kindOf } from "./records.ts";
import { releaseOf, USUAL_RELEASE } from "./releases.ts";

/** The lines from a VCHHR to its VCHND, or lines that stand outside any such pair. */
export type Group = readonly [Line, ...Line[]];

const RECORDS_A_CHUNK = 10_000;

export function isTransmission({ opening }: Input): boolean {
  return (
    opening.some((line) => /^(VCHHR|VCHND|MAT3[01])\d\.\d/.test(line)) ||
    (opening[0] ?? "").startsWith("VCHHR")
  );
}

/** In a file with no line ends, each record says how long it is. */
export function recordLength(ahead: string): number {
  return releaseOf(USUAL_RELEASE)[kindOf(ahead) ?? "trailer"].length;
}

export async function* groupsIn(input: Input): AsyncIterable<Group[]> {
  let open: Line[] = [];
  let characters = 0;
  for await (const lines of input.lines(recordLength)) {
    const groups: Group[] = [];
    const close = () => {
      const [first, ...rest] = open;
      if (first) groups.push([first, ...rest]);
      [open, characters] = [[], 0];
    };
    for (const { line, text } of lines) {
      if (kindOf(text) === "header") close();
      // Postgres can store neither a NUL nor half a surrogate pair, and neither is alphanumeric.
      open.push({
        line,
        text: text.trimEnd().replace(/[\0\u{10000}-\u{10FFFF}\p{Cs}]/gu, "\uFFFD"),
      });
      characters += text.length;
      if (open.length > LIMITS.voucherRecords)
        throw tooMany(LIMITS.voucherRecords, "records", line);
      if (characters > LIMITS.voucherCharacters)
        throw tooMany(LIMITS.voucherCharacters, "characters", line);
      if (kindOf(text) === "trailer") close();
    }
    yield groups;
  }
  const [first, ...rest] = open;
  if (first) yield [[first, ...rest]];
}

function tooMany(most: number, what: string, line: number): UnreadableInput {
  return new UnreadableInput(`more than ${withCommas(most)} ${what} follow one header`, { line });
}

export async function* splitIntoChunks(
  input: Input,
): AsyncIterable<{ records: number; body: Group[] }> {
  let chunk = { records: 0, body: [] as Group[] };
  const gauge = chunkGauge(RECORDS_A_CHUNK);
  for await (const groups of groupsIn(input)) {
    for (const group of groups) {
      chunk.body.push(group);
      chunk.records += group.length;
      for (const { text } of group) gauge.add(text);
      if (!gauge.cut()) continue;
      yield chunk;
      chunk = { records: 0, body: [] };
    }
  }
  if (chunk.records > 0) yield chunk;
}

/** A transmission may carry records that are no voucher's, such as tenants' certifications. */
export function hasOtherRecords(groups: readonly Group[]): boolean {
  return groups.some((lines) => lines.some(({ text }) => kindOf(text) === undefined));
}

export async function lacksLastTrailer(input: Input): Promise<boolean> {
  let last: Line | undefined;
  for await (const lines of input.lines(recordLength)) last = lines.at(-1) ?? last;
  return (
    last !== undefined &&
    (kindOf(last.text) !== "trailer" || last.text.length < recordLength(last.text))
  );
}
