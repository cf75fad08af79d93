import type { Finding as AnyFinding } from "@fundline/shared";
import { ADDRESS_MESSAGES } from "./addresses.ts";
import { EDIT_MESSAGES } from "./edits.ts";
import { FUNDING_MESSAGES } from "./funding.ts";
import { PROJECT_MESSAGES } from "./projects.ts";

/** Numbers, severities and names are Appendix 23's. Codes that are words are ours. */
export const CATALOGUE = {
  ...EDIT_MESSAGES,
  ...FUNDING_MESSAGES,
  ...PROJECT_MESSAGES,
  ...ADDRESS_MESSAGES,
};

export type Code = keyof typeof CATALOGUE;

export type Finding = AnyFinding<Code>;

export function isFatal({ code }: Finding): boolean {
  return CATALOGUE[code].severity === "fatal";
}
