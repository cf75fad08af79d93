import { ccrs } from "@fundline/ccrs";
import { pas, payer } from "@fundline/pas";
import type { System } from "@fundline/platform";
import { CLOSED_DAYS, routinesTable } from "@fundline/reports";
import { tracs } from "@fundline/tracs";

/** In the order in which they are asked whether a file is theirs. */
const REGISTERED: readonly System[] = [pas, tracs(payer), ccrs];

/** Every system that the services run. Master control is PAS's, so its writer keeps its tables. */
export const SYSTEMS: readonly System[] = REGISTERED.map((system) =>
  system === pas
    ? { ...system, tables: [...system.tables, routinesTable(REGISTERED), CLOSED_DAYS] }
    : system,
);
