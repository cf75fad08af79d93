import type { Queryable } from "@fundline/platform";
import type { SubjectStore } from "./books/store/books.ts";
import type { Audit } from "./books/store/verify.ts";
import type { PasExport, PasReport, PasTextExport } from "./reports/definition.ts";
import type { StandardTac } from "./tables/standard-tacs.ts";
import type { Tables } from "./tables/tables.ts";

/** All that one subject brings to PAS. Its folder's `index.ts` declares it, and `subjects.ts` lists it. */
export interface Subject extends SubjectStore {
  readonly reports?: readonly PasReport[];
  readonly exports?: Readonly<Record<string, PasExport>>;
  readonly textExports?: Readonly<Record<string, PasTextExport>>;
  readonly audit?: (tables: Tables) => Audit;
  /** Its lines of `fundline status`. */
  readonly status?: (db: Queryable) => Promise<Record<string, string | number>>;
}

/** For a subject to add its messages to `Codes`, and its TACs' rules to `RuleNames`. */
export type CodesOf<Messages> = Record<keyof Messages, true>;
export type RulesOf<Tacs extends readonly StandardTac[]> = Record<Tacs[number]["rule"], true>;
