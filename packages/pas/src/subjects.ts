import { defaultRows } from "@fundline/shared";
import { compileRulebook } from "./books/rules/rulebook.ts";
import { closes } from "./closes/index.ts";
import { dataAct } from "./data-act/index.ts";
import { funding } from "./funding/index.ts";
import { ledger } from "./ledger/index.ts";
import { lettersOfCredit } from "./letters-of-credit/index.ts";
import { opening } from "./opening/index.ts";
import { payees } from "./payees/index.ts";
import { payments } from "./payments/index.ts";
import { projects } from "./projects/index.ts";
import { receivables } from "./receivables/index.ts";
import { recycle } from "./recycle/index.ts";
import { registers } from "./registers/index.ts";
import { requests } from "./requests/index.ts";
import { schedules } from "./schedules/index.ts";
import { indexTables, tableDefinitions, type Tables } from "./tables/tables.ts";

/** The subjects, each of which may use those before it. */
export const RULEBOOK = compileRulebook([
  funding,
  projects,
  payees,
  receivables,
  schedules,
  recycle,
  payments,
  lettersOfCredit,
  ledger,
  registers,
  requests,
  closes,
  opening,
  dataAct,
]);

export const TABLES = tableDefinitions(RULEBOOK);

/** The tables as they are before anything is loaded. */
export function defaultTables(): Tables {
  return indexTables(defaultRows(TABLES), RULEBOOK);
}

const STANDARD_RULES = new Map<string, string>(RULEBOOK.tacs.map(({ tac, rule }) => [tac, rule]));

export const standardRuleOf = (tac: string) => STANDARD_RULES.get(tac);
