import { pas } from "@fundline/pas";
import type { System } from "@fundline/platform";
import { routinesTable } from "@fundline/reports";

const REGISTERED: readonly System[] = [pas];

/** Every system that the services run. The first one's writer also keeps the master-control table. */
export const SYSTEMS: readonly System[] = REGISTERED.map((system, at) =>
  at === 0 ? { ...system, tables: [...system.tables, routinesTable(REGISTERED)] } : system,
);
