import { type Input, mapPages, type SheetSpec, UnreadableInput } from "@fundline/shared";
import {
  FILES,
  type FileName,
  headingOf,
  headingsOf,
  LAYOUTS,
  MISSPELT,
  SYMBOL,
} from "../rules/layouts.ts";
import { type Line, lineReader } from "../rules/lines.ts";

// Files A, B and C that were made elsewhere. Each is known by its headings, in any order or case.

const AMOUNTS = [
  ...new Set(FILES.flatMap((file) => Object.values(LAYOUTS[file].amounts))),
  MISSPELT,
];

const SPEC: SheetSpec = {
  columns: [...Object.values(LAYOUTS.C.texts), ...AMOUNTS],
  required: [SYMBOL.agency, SYMBOL.main],
  amounts: AMOUNTS,
  otherColumns: "ignore",
};

export interface OtherFile {
  readonly file: FileName;
  /** What a person sees in it that was not read, each as a phrase. */
  readonly unread: readonly string[];
  readonly lines: AsyncIterable<Line[]>;
}

/** Undefined if it is none of the three. */
export async function openOtherFile(input: Input): Promise<OtherFile | undefined> {
  const sheet = await input.sheet(SPEC);
  if (!sheet) return undefined;
  const given = sheet.headings.map((name) =>
    name === MISSPELT ? headingOf("B", "recoveries") : name,
  );
  const absentFrom = (file: FileName) => headingsOf(file).filter((name) => !given.includes(name));
  const strayIn = (file: FileName) => given.filter((name) => !headingsOf(file).includes(name));
  const distance = (file: FileName) => absentFrom(file).length + strayIn(file).length;
  const file = FILES.reduce((best, next) => (distance(next) < distance(best) ? next : best));
  if (absentFrom(file).length > 0)
    throw new UnreadableInput(
      `it seems to be DATA Act File ${file}, which needs every heading even over an empty column. It lacks ${absentFrom(file).join(", ")}`,
    );
  // The Broker lets an agency add columns of its own, if their names begin so.
  const others = [...strayIn(file), ...sheet.ignored.filter((name) => !/^\s*flex_/i.test(name))];
  const read = lineReader(file, sheet.decimalComma);
  return {
    file,
    unread: [
      ...sheet.unread,
      ...others.map((name) => `File ${file} has no column "${name.trim()}"`),
    ],
    lines: mapPages(sheet.rows(), ({ cells, line }) => read(cells, line)),
  };
}
