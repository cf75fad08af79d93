import { ACTIONS, auditExport, type System } from "@fundline/platform";
import {
  type Explanation,
  printedCode,
  REPORT_FORMATS,
  type ReportFormat,
  type TableDefinition,
} from "@fundline/shared";
import { code, codes, page, table } from "./markdown.ts";

// The pages that come from what every system declares.

const heading = ({ name }: System) => `## ${name.toUpperCase()}`;

const CONDITIONS =
  "The handbook lists its messages by name alone. A condition is **fixed** where the name, or a " +
  "paragraph, says what is compared, and **guessed** where it could as well mean something else.";

function conditionOf(key: string, guess: string | undefined): string {
  if (guess) return `**Guessed.** ${guess}`;
  return /^\d/.test(key) ? "Fixed" : "Ours";
}

/** `withoutEffect` gives, by system, the keys of the messages that nothing raises. */
export function messagesPage(
  systems: readonly System[],
  withoutEffect: Readonly<Record<string, readonly string[]>>,
): string {
  return page(
    "Messages",
    "`fundline explain CODE` prints any of these. A `fatal` message refuses its transaction, and a " +
      "`warning` does not. Numbers are the handbooks'. Codes that are words, and every meaning and " +
      "remedy, are ours.",
    ...systems.flatMap((system) => {
      const all = Object.entries(system.catalogue).toSorted(([a], [b]) => (a < b ? -1 : 1));
      const idle = all.filter(([key]) => withoutEffect[system.name]?.includes(key));
      const raised = all.filter((entry) => !idle.includes(entry));
      const hasGuesses = all.some(([, { guess }]) => guess);
      return [
        heading(system),
        ...(hasGuesses ? [CONDITIONS] : []),
        table(
          [
            "Code",
            "Severity",
            "Message",
            "Meaning",
            "What to do",
            ...(hasGuesses ? ["Condition"] : []),
          ],
          raised.map(([key, { severity, text, meaning, remedy, guess }]) => [
            printedCode(key),
            severity,
            text,
            meaning,
            remedy,
            ...(hasGuesses ? [conditionOf(key, guess)] : []),
          ]),
        ),
        ...idleMessages(system, idle),
      ];
    }),
  );
}

function idleMessages({ name }: System, idle: readonly [string, Explanation][]): string[] {
  if (idle.length === 0) return [];
  return [
    `### ${name.toUpperCase()} codes without effect`,
    table(
      ["Code", "Message", "Why it is never given"],
      idle.map(([key, { text, meaning }]) => [printedCode(key), text, meaning]),
    ),
  ];
}

/** `listedOn` names the page of each table whose own rows are set out elsewhere. */
export function tablesPage(
  systems: readonly System[],
  listedOn: Readonly<Record<string, string>>,
): string {
  return page(
    "Tables",
    "`fundline tables load NAME FILE` adds and updates rows from a CSV file or workbook with these " +
      "columns. A loaded row takes the place of a built-in row with the same key.",
    ...systems.flatMap((system) => [
      heading(system),
      ...system.tables.flatMap((definition) => [
        `### ${definition.name}`,
        `${definition.title}. Key: ${codes(definition.key)}.`,
        table(
          ["Column", "Needed", "Holds"],
          definition.columns.map(({ name, optional, about }) => [
            code(name),
            optional ? "" : "yes",
            about,
          ]),
        ),
        builtInRows(definition, listedOn[definition.name]),
      ]),
    ]),
  );
}

function builtInRows({ columns, defaults = [] }: TableDefinition, listedOn?: string): string {
  if (defaults.length === 0) return "It starts empty.";
  if (listedOn) return `Its built-in rows are in [${listedOn}](${listedOn}).`;
  const names = columns.map(({ name }) => name);
  const rows = defaults.map((row) => names.map((name) => row[name]));
  return `Built-in rows:\n\n${table(names, rows)}`;
}

export function exportsPage(systems: readonly System[]): string {
  return page(
    "Exports",
    "`fundline export NAME` prints CSV on standard output, from one snapshot of the books. Amounts " +
      "are plain decimals with two places. Read columns by name: more may be added at the end.",
    table(
      ["Export", "System", "Columns"],
      [...systems, { name: "", exports: { audit: auditExport } }].flatMap((system) =>
        Object.entries(system.exports).map(([name, { columns }]) => [
          code(name),
          system.name.toUpperCase(),
          codes(columns),
        ]),
      ),
    ),
    "## Exports that are not CSV",
    table(
      ["Export", "Is"],
      systems.flatMap(({ textExports = {} }) =>
        Object.entries(textExports).map(([name, { about }]) => [code(name), about]),
      ),
    ),
    "## Actions in the audit trail",
    table(
      ["Action", "Means"],
      Object.entries(ACTIONS).map(([action, means]) => [code(action), means]),
    ),
  );
}

const FORMATS: Record<ReportFormat, string> = {
  text: "132 columns, with headings and totals.",
  csv:
    "Detail rows only, under the columns' keys, so a column is safe to sum. Several sections make " +
    "one table with a leading `section` column. Text that starts with `=`, `+`, `-` or `@` gets a leading `'`.",
  json:
    "`{id, title, asOf, notes, sections: [{title, columns, rows, totals}]}`. Amounts are decimal strings " +
    "and blanks are null. A total is `{level, label, afterRow, cells}`; level 0 is the outermost.",
  html: "One printable page that loads nothing and has no script.",
  pdf:
    "Landscape letter, with headings repeated on each page. Letters outside Western European " +
    "alphabets are respelled in plain Latin ones, and the page says so. It is not tagged for screen readers; the HTML serves them.",
  xlsx:
    "A sheet for each section, continued on another at Excel's row limit, with its totals on a sheet " +
    "apart. The title, date and notes are on the sheet About. An amount of more than 15 digits is text, so that it is not rounded.",
};

export function reportsPage(systems: readonly System[]): string {
  return page(
    "Reports",
    "`fundline report ID --format FORMAT --out FILE` makes any of these, from one snapshot of the books. " +
      "Give a filter as `--with NAME=VALUE`; with none, a report covers everything.",
    ...systems.flatMap((system) =>
      system.reports?.length
        ? [
            heading(system),
            table(
              ["Report", "Title", "Frequency", "Filters"],
              system.reports.map(({ id, title, frequency, filters }) => [
                code(id),
                title,
                frequency,
                codes(filters),
              ]),
            ),
          ]
        : [],
    ),
    "## Formats",
    table(
      ["Format", "What it holds"],
      REPORT_FORMATS.map((format) => [code(format), FORMATS[format]]),
    ),
  );
}
