import type { Check, Financial } from "../../books/rules/contract.ts";
import type { Facts } from "../../books/rules/records.ts";
import { NOTHING } from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import {
  ATTRIBUTES,
  type Attributes,
  attributesIn,
  DIRECT,
  isUnlisted,
  LIST_OF,
  LISTED,
} from "../../tables/attributes.ts";
import { spellSymbol } from "../../tables/symbols.ts";

// A project has one set of attributes, so whatever is paid, recovered or refunded on it has them too.

/**
 * What an obligation gives a project that lacks it: its row's attributes, or else its program's.
 * They are recorded, so that a later change to the program leaves earlier awards as they were.
 */
export function attributesGained({ program, values }: Financial, held: Facts): Facts | undefined {
  if (!program.attributes && ATTRIBUTES.every((name) => values[name] === undefined))
    return undefined;
  const given: Attributes = {
    funding_source: DIRECT,
    ...program.attributes,
    ...attributesIn(values),
  };
  const gained = ATTRIBUTES.filter((name) => given[name] && !held[name]);
  return gained.length > 0
    ? Object.fromEntries(gained.map((name) => [name, given[name]]))
    : undefined;
}

export const checkAttributes: Check = (t, { facts, generated }, { tables }) => {
  if (!facts || generated) return NOTHING;
  return LISTED.flatMap((field): Finding[] => {
    const value = facts[field];
    if (!value || !isUnlisted(tables.lists, field, value, t.fund.symbol)) return [];
    const whose = t.values[field] ? "" : `, which comes from program ${t.program.code},`;
    const where = field === "park" ? ` for ${spellSymbol(t.fund.symbol)}` : "";
    const detail = `${value}${whose} is not in the ${LIST_OF[field].name} table${where}`;
    return [{ code: "NOT-LISTED", field, detail }];
  });
};
