import type { System } from "@fundline/platform";
import { type Explanation, printedCode, type TableDefinition } from "@fundline/shared";
import { code, codes, page, table } from "./markdown.ts";

// The pages that come from what every system declares.

const heading = ({ name }: System) => `## ${name.toUpperCase()}`;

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
      return [
        heading(system),
        table(
          ["Code", "Severity", "Message", "Meaning", "What to do"],
          raised.map(([key, { severity, text, meaning, remedy }]) => [
            printedCode(key),
            severity,
            text,
            meaning,
            remedy,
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
      systems.flatMap((system) =>
        Object.entries(system.exports).map(([name, { columns }]) => [
          code(name),
          system.name.toUpperCase(),
          codes(columns),
        ]),
      ),
    ),
  );
}
