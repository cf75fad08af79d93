import { counted, type Pages } from "@fundline/shared";
import { LIST_OF, LISTED } from "../../tables/attributes.ts";
import { ACROSS_ROWS } from "./across-rows.ts";
import { AGAINST_SF133 } from "./against-sf133.ts";
import type { FileName } from "./layouts.ts";
import type { Line } from "./lines.ts";
import { ROW_CONTENTS } from "./row-contents.ts";
import { ROW_SUMS } from "./row-sums.ts";
import {
  type BrokerRule,
  type Fault,
  type Need,
  type Objector,
  type Severity,
  type Source,
  SOURCES,
  type Standard,
} from "./rule.ts";

/** The Broker's checks of type and length have no label, so this one is ours. */
const FORM: BrokerRule = {
  label: "FORM",
  severity: "fatal",
  holds: "Each cell can be read, and File A has every amount",
  needs: [],
  watch(object) {
    const look = (row: Line) => row.faults.forEach((fault) => object(row, fault));
    return { A: look, B: look, C: look };
  },
};

export const BROKER_RULES: readonly BrokerRule[] = [
  FORM,
  ...[...ROW_SUMS, ...ROW_CONTENTS, ...AGAINST_SF133, ...ACROSS_ROWS].toSorted(
    ({ label: a }, { label: b }) =>
      a.charCodeAt(0) - b.charCodeAt(0) || Number(a.slice(1)) - Number(b.slice(1)),
  ),
];

/** Of each rule. The rest are only counted. */
export const MOST_BREACHES = 1000;

export interface Breach extends Fault {
  readonly severity: Severity;
  readonly file: FileName;
  readonly line: number | undefined;
  readonly tas: string;
  readonly award: string | undefined;
}

export interface RuleResult extends Pick<BrokerRule, "label" | "severity" | "holds"> {
  /** One that could be applied only in part, and found nothing, has not passed. */
  readonly result: "passed" | "failed" | "warned" | "not applied";
  /** Why it was not applied, or not all of it. */
  readonly because: string | undefined;
  readonly count: number;
  readonly breaches: readonly Breach[];
}

export type Sources = { readonly [Name in Source]?: Pages<Line> };

function whatIsLacking(sources: Sources, standard: Standard): Map<Need, string> {
  const { agency, lists, sf133, lastYear, fiscalYear } = standard;
  const needs: [Need, unknown, string][] = [
    ["A", sources.A, "there is no File A"],
    ["B", sources.B, "there is no File B"],
    ["C", sources.C, "there is no File C"],
    ["previous", sources.previous, "there is no File C of the year's period before"],
    ["agency", agency, "there are no books to say which agency submits"],
    ["sf133", sf133, "there is no SF-133 of the month to compare with"],
    ["lastYear", lastYear, "there is no SF-133 of last September to compare with"],
    ["fiscal2026", fiscalYear >= 2026, `the files are of fiscal ${fiscalYear}`],
    ...LISTED.map((name): [Need, unknown, string] => [
      name,
      lists?.[name].size,
      `the ${LIST_OF[name].name} table has not been loaded`,
    ]),
  ];
  return new Map(needs.flatMap(([need, had, why]) => (had ? [] : [[need, why]])));
}

/** Applies every rule in one reading of each file. */
export async function checkFiles(sources: Sources, standard: Standard): Promise<RuleResult[]> {
  const lacking = whatIsLacking(sources, standard);
  const runs = BROKER_RULES.map((rule) => {
    const found = { count: 0, isFatal: false, breaches: [] as Breach[] };
    const object: Objector = ({ file, line, tas, texts }, given) => {
      const fault = typeof given === "string" ? { text: given } : given;
      const { severity = rule.severity } = fault as Fault;
      const award = texts?.fain || texts?.uri || texts?.piid || undefined;
      found.isFatal ||= severity === "fatal";
      if (++found.count <= MOST_BREACHES)
        found.breaches.push({ ...fault, severity, file, line, tas, award });
    };
    const canApply = !rule.needs.some((need) => lacking.has(need));
    return { rule, found, watcher: canApply ? rule.watch(object, standard) : {} };
  });

  for (const source of SOURCES) {
    const looks = runs.flatMap(({ watcher }) => watcher[source] ?? []);
    for await (const page of sources[source] ?? [])
      for (const row of page) for (const look of looks) look(row);
  }
  for (const { watcher } of runs) watcher.end?.();

  return runs.map(({ rule: { label, severity, holds, needs, wants = [] }, found }) => {
    const { count, isFatal, breaches } = found;
    const [because] = [...needs, ...wants].flatMap((need) => lacking.get(need) ?? []);
    const clean = because ? "not applied" : "passed";
    const result = isFatal ? "failed" : count > 0 ? "warned" : clean;
    return { label, severity, holds, result, because, count, breaches };
  });
}

/** Such as `61 rules passed, 1 failed, 0 warned and 3 not applied`. */
export function describeResults(results: readonly RuleResult[]): string {
  const those = (wanted: RuleResult["result"]) =>
    results.filter(({ result }) => result === wanted).length;
  return `${counted(those("passed"), "rule")} passed, ${those("failed")} failed, ${those("warned")} warned and ${those("not applied")} not applied`;
}
