import {
  type Breach,
  checkDataAct,
  dataActStandard,
  describeResults,
  openOtherFile,
  type OtherFile,
  type RuleResult,
} from "@fundline/pas";
import { type Connection, snapshot } from "@fundline/platform";
import {
  counted,
  dollars,
  groupBy,
  openInput,
  plainAmount,
  UnreadableInput,
  UserError,
} from "@fundline/shared";
import { ACCEPTED, type ExitStatus, REFUSED } from "../exit-status.ts";
import { type Dated, readMonth, senderFor } from "../home.ts";
import { type InputFile, inputFile } from "../input-files.ts";
import { complain, print, printJson } from "../terminal.ts";
import { readingAnyBooks } from "./reading-books.ts";

export interface DataActOptions extends Dated {
  readonly json?: boolean;
  readonly month?: string;
  readonly previous?: string;
}

export type NamedFile = OtherFile & { readonly name: string };

/** Undefined if it is not File A, B or C, or cannot be read as any table. */
export async function asDataActFile({ name, bytes }: InputFile): Promise<NamedFile | undefined> {
  const input = await openInput(bytes).catch(() => undefined);
  try {
    const opened = input && (await openOtherFile(input));
    return opened && { ...opened, name };
  } catch (error) {
    throw error instanceof UnreadableInput
      ? new UserError(`${name} could not be read: ${error.message}`)
      : error;
  }
}

async function previousFile(path: string): Promise<NamedFile> {
  const opened = await asDataActFile(await inputFile(path));
  if (opened?.file !== "C") throw new UserError(`--previous is ${path}, which is no File C`);
  return opened;
}

/** Only a fatal rule refuses the set, as it is at Treasury. */
export async function checkDataActFiles(
  files: readonly NamedFile[],
  options: DataActOptions,
): Promise<ExitStatus> {
  const byKind = groupBy(files, ({ file }) => file);
  for (const [file, [first, second]] of byKind)
    if (second)
      throw new UserError(
        `${first?.name} and ${second.name} are both File ${file}; check one set at a time`,
      );
  const previous =
    options.previous === undefined ? undefined : await previousFile(options.previous);
  for (const { name, unread } of previous ? [...files, previous] : files)
    for (const part of unread) complain(`${name}: ${part}`);

  const request = { today: senderFor(options).processingDate, month: readMonth(options.month) };
  const sources = {
    ...Object.fromEntries(files.map(({ file, lines }) => [file, lines])),
    previous: previous?.lines,
  };
  const standardIn = (tx?: Connection) => dataActStandard(tx, request);
  const standard = await readingAnyBooks(
    ({ db }) => snapshot(db, standardIn),
    () => standardIn(),
  );
  const results = await checkDataAct(sources, standard);
  const nameOf = ({ file }: Breach) => byKind.get(file)?.[0]?.name ?? `File ${file}`;
  await (options.json ? printJson(asJson(results, nameOf)) : print(...asText(results, nameOf)));
  return results.some(({ result }) => result === "failed") ? REFUSED : ACCEPTED;
}

function figuresOf({ found, expected }: Breach, spell: (amount: bigint) => string) {
  return found === undefined || expected === undefined
    ? undefined
    : { found: spell(found), expected: spell(expected), difference: spell(found - expected) };
}

type Naming = (breach: Breach) => string;

function asJson(results: readonly RuleResult[], nameOf: Naming): object[] {
  return results.map(({ label, breaches, ...result }) => ({
    rule: label,
    ...result,
    breaches: breaches.map((breach) => ({
      ...breach,
      file: nameOf(breach),
      ...figuresOf(breach, plainAmount),
    })),
  }));
}

function asText(results: readonly RuleResult[], nameOf: Naming): string[] {
  const described = (label: string, breach: Breach) => {
    const { severity, line, tas, award, text } = breach;
    const where = [`${nameOf(breach)}${line ? ` line ${line}` : ""}`, tas, award].filter(Boolean);
    const figures = figuresOf(breach, dollars);
    const compared = figures
      ? `: ${figures.found} against ${figures.expected}, a difference of ${figures.difference}`
      : "";
    return `${label} ${severity}: ${where.join(", ")}: ${text}${compared}`;
  };
  const unapplied = groupBy(
    results.filter(({ result }) => result === "not applied"),
    ({ because }) => because,
  );
  return [
    ...results.flatMap(({ label, breaches, count }) => [
      ...breaches.map((breach) => described(label, breach)),
      ...(count > breaches.length
        ? [`${label}: ${counted(count - breaches.length, "more breach", "more breaches")}`]
        : []),
    ]),
    ...[...unapplied].map(
      ([because, rules]) =>
        `Not applied, since ${because}: ${rules.map(({ label }) => label).join(", ")}`,
    ),
    `DATA Act: ${describeResults(results)}.`,
  ];
}
