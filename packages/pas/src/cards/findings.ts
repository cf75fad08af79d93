import type { Finding as AnyFinding } from "@fundline/shared";
import { EDIT_MESSAGES } from "./messages.ts";
import { WITHOUT_EFFECT } from "./without-effect.ts";

/**
 * Every message's code, as a key. Numbers, severities and names are Appendix 23's, and codes that are
 * words are ours. Each subject adds its own where it is declared.
 */
export interface Codes extends Record<
  keyof typeof EDIT_MESSAGES | keyof typeof WITHOUT_EFFECT,
  true
> {}

export type Code = keyof Codes;

export type Finding = AnyFinding<Code>;
