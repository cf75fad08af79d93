import { printedCode } from "@fundline/shared";
import { SYSTEMS } from "./systems.ts";

/** What a code means in each system that has it; with no code, every message. `5` finds `005`. */
export function explanations(wanted?: string) {
  const all = SYSTEMS.flatMap(({ name, catalogue }) =>
    Object.entries(catalogue)
      .toSorted(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, explanation]) => ({ system: name, code: printedCode(key), ...explanation })),
  );
  const exact = all.filter(({ code }) => wanted === undefined || code === wanted.toUpperCase());
  return exact.length > 0 ? exact : all.filter(({ code }) => Number(code) === Number(wanted));
}
