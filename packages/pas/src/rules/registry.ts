import type { Format } from "../input/cards.ts";
import type { RuleName } from "../tables/standard-tacs.ts";
import { enforcing } from "./controls.ts";
import { disbursementRules } from "./disbursements.ts";
import { fundingControls, fundingRules } from "./funding.ts";
import { projectControls } from "./projects.ts";
import type { Check, Rule } from "./rule.ts";
import { stageRules } from "./stages.ts";

export type FinancialRuleName = RuleName<Exclude<Format, "address">>;

/** The behaviours that the TAC table can name. */
export const RULES: Readonly<Record<FinancialRuleName, Rule>> = {
  ...fundingRules,
  ...stageRules,
  ...disbursementRules,
};

/** Every effect must pass these, whichever rule proposed it. */
export const CHECKS: readonly Check[] = [enforcing([...projectControls, ...fundingControls])];
