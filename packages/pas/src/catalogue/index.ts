import type { Finding as AnyFinding } from "@fundline/shared";
import { PAYMENT_MESSAGES } from "../payments/messages.ts";
import { ADDRESS_MESSAGES } from "./addresses.ts";
import { EDIT_MESSAGES } from "./edits.ts";
import { FUNDING_MESSAGES } from "./funding.ts";
import { LETTER_MESSAGES } from "./letters-of-credit.ts";
import { LIMITATION_MESSAGES } from "./limitations.ts";
import { PROJECT_DATA_MESSAGES } from "./project-data.ts";
import { RECEIVABLE_MESSAGES } from "./receivables.ts";
import { PROJECT_MESSAGES } from "./projects.ts";
import { REQUEST_MESSAGES } from "./requests.ts";
import { SCHEDULE_MESSAGES } from "./schedules.ts";
import { WITHOUT_EFFECT } from "./without-effect.ts";

/** Numbers, severities and names are Appendix 23's. Codes that are words are ours. */
export const CATALOGUE = {
  ...EDIT_MESSAGES,
  ...FUNDING_MESSAGES,
  ...PROJECT_MESSAGES,
  ...LIMITATION_MESSAGES,
  ...PROJECT_DATA_MESSAGES,
  ...PAYMENT_MESSAGES,
  ...LETTER_MESSAGES,
  ...RECEIVABLE_MESSAGES,
  ...SCHEDULE_MESSAGES,
  ...REQUEST_MESSAGES,
  ...ADDRESS_MESSAGES,
  ...WITHOUT_EFFECT,
};

export type Code = keyof typeof CATALOGUE;

export type Finding = AnyFinding<Code>;

export function isFatal({ code }: Finding): boolean {
  return CATALOGUE[code].severity === "fatal";
}
