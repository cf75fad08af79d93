import type { Catalogue } from "@fundline/shared";
import type { Code } from "../../cards/findings.ts";
import { EDIT_MESSAGES } from "../../cards/messages.ts";
import { WITHOUT_EFFECT } from "../../cards/without-effect.ts";
import type { Rulebook, SubjectRules } from "./contract.ts";
import { enforcing } from "./controls.ts";
import { mergedAway } from "./rule.ts";

/** Puts the subjects' rules together, in their order. Two subjects cannot claim one TAC, rule or code. */
export function compileRulebook<Of extends SubjectRules>(subjects: readonly Of[]): Rulebook<Of> {
  const tacs = once(
    "TAC",
    subjects.flatMap(({ tacs: own }) => own.map((row) => [row.tac, row] as const)),
  );
  const messages = [EDIT_MESSAGES, ...subjects.map(({ messages: own }) => own), WITHOUT_EFFECT];
  // A project's own ceilings are named before those above it.
  const controls = subjects
    .flatMap((subject) => subject.controls ?? [])
    .toSorted((a, b) => Number(b.level === "project") - Number(a.level === "project"));
  const takers = [mergedAway, ...subjects.flatMap(({ instead }) => instead ?? [])];
  return {
    subjects,
    tacs: [...tacs.values()].toSorted((a, b) => Number(a.tac) - Number(b.tac)),
    messages: Object.fromEntries(
      once("message", messages.flatMap(Object.entries)),
    ) as Catalogue<Code>,
    rules: once(
      "rule",
      subjects.flatMap(({ rules = {} }) => Object.entries(rules)),
    ),
    actions: once(
      "action",
      subjects.flatMap(({ actions = {} }) => Object.entries(actions)),
    ),
    instead(t, books) {
      for (const take of takers) {
        const proposal = take(t, books);
        if (proposal) return proposal;
      }
      return undefined;
    },
    checks: [enforcing(controls), ...subjects.flatMap(({ checks = [] }) => checks)],
    // A subject reviews what those built on it have found.
    reviews: subjects.flatMap(({ review }) => review ?? []).toReversed(),
  };
}

function once<Value>(
  what: string,
  entries: readonly (readonly [string, Value])[],
): Map<string, Value> {
  const found = new Map<string, Value>();
  for (const [name, value] of entries) {
    if (found.has(name)) throw new Error(`two subjects have the ${what} ${name}`);
    found.set(name, value);
  }
  return found;
}
