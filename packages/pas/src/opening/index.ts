import type { RulesOf, Subject } from "../subject.ts";
import { OPENING_TACS } from "./tacs.ts";

/** The balances with which an agency moves in. They come by a command, and not as transactions. */
export const opening: Subject = { tacs: OPENING_TACS, messages: {} };

declare module "../tables/standard-tacs.ts" {
  interface RuleNames extends RulesOf<typeof OPENING_TACS> {}
}
