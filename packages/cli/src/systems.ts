import { pas } from "@fundline/pas";
import type { System } from "@fundline/platform";

/** Every system that the services run. */
export const SYSTEMS: readonly System[] = [pas];
