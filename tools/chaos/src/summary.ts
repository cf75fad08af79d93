import { counted } from "@fundline/shared";
import { FAULT_NAMES } from "./faults.ts";
import type { Results } from "./results.ts";
import type { Strike } from "./saboteur.ts";
import { PHASES } from "./sightings.ts";

const ALL = "all";

/** How many faults of each kind landed in each phase of the work. */
export function tableOfStrikes(strikes: readonly Strike[]): string[] {
  const columns = [...PHASES, ALL];
  const row = (label: string, cell: (column: string) => string | number) =>
    label.padEnd(17) + columns.map((name) => `${cell(name)}`.padStart(name.length + 2)).join("");
  const count = (kind: string, column: string) =>
    strikes.filter(
      ({ fault, phase }) => [fault, ALL].includes(kind) && [phase, ALL].includes(column),
    ).length;
  return [
    row("", (column) => column),
    ...[...FAULT_NAMES, ALL].map((kind) => row(kind, (column) => count(kind, column))),
  ];
}

export function whatWasCompared(results: Results): string[] {
  const rows = [...results.export].map(
    ([name, text]) => `${name} ${(text.split("\n").length - 2).toLocaleString("en-US")}`,
  );
  const files = (["payment", "payment file", "report"] as const).map((kind) =>
    counted(results[kind].size, kind),
  );
  return [`Rows compared: ${rows.join(", ")}`, `Also compared: ${files.join(", ")}`];
}
