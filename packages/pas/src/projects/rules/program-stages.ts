import { type Stage, STAGES } from "../../books/rules/balances.ts";
import type { Program } from "../../tables/programs.ts";

/** The stages before disbursement that a program uses, in order. */
export function stagesOf({ lastStage }: Program): Stage[] {
  return STAGES.slice(0, STAGES.indexOf(lastStage) + 1);
}
