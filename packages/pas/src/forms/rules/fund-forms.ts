import { award } from "./award.ts";
import { distribute } from "./distribution.ts";

/** What can be done from a fund's page. */
export const FUND_FORMS = { award, distribute };

export type FundFormName = keyof typeof FUND_FORMS;
