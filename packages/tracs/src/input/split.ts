import { type Input, type Line, UnreadableInput } from "@fundline/shared";
import { kindOf } from "./records.ts";
import { releaseOf, USUAL_RELEASE } from "./releases.ts";

/** The lines from a VCHHR to its VCHND, or lines that stand outside any such pair. */
export type Group = readonly [Line, ...Line[]];

const RECORDS_A_CHUNK = 10_000;

/** A record number has five digits. */
const LARGEST_GROUP = 99_999;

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
  for await (const lines of input.lines(recordLength)) {
    const groups: Group[] = [];
    const close = () => {
      const [first, ...rest] = open;
      if (first) groups.push([first, ...rest]);
      open = [];
    };
    for (const { line, text } of lines) {
      if (kindOf(text) === "header") close();
      // Postgres can store neither a NUL nor half a surrogate pair, and neither is alphanumeric.
      open.push({
        line,
        text: text.trimEnd().replace(/[\0\u{10000}-\u{10FFFF}\p{Cs}]/gu, "\uFFFD"),
      });
      if (open.length > LARGEST_GROUP)
        throw new UnreadableInput(`more than ${LARGEST_GROUP} records follow one header`, { line });
      if (kindOf(text) === "trailer") close();
    }
    yield groups;
  }
  const [first, ...rest] = open;
  if (first) yield [[first, ...rest]];
}

export async function* splitIntoChunks(
  input: Input,
): AsyncIterable<{ records: number; body: Group[] }> {
  let chunk = { records: 0, body: [] as Group[] };
  for await (const groups of groupsIn(input)) {
    for (const group of groups) {
      chunk.body.push(group);
      chunk.records += group.length;
      if (chunk.records < RECORDS_A_CHUNK) continue;
      yield chunk;
      chunk = { records: 0, body: [] };
    }
  }
  if (chunk.records > 0) yield chunk;
}

export async function lacksLastTrailer(input: Input): Promise<boolean> {
  let last: Line | undefined;
  for await (const lines of input.lines(recordLength)) last = lines.at(-1) ?? last;
  return (
    last !== undefined &&
    (kindOf(last.text) !== "trailer" || last.text.length < recordLength(last.text))
  );
}
