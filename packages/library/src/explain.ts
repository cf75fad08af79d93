import { explanations } from "@fundline/cli/explanations";

export type Severity = "warning" | "accepted-fatal" | "fatal";

export interface Explanation {
  /** `pas`, `tracs` or `ccrs`. */
  readonly system: string;
  readonly code: string;
  readonly severity: Severity;
  readonly text: string;
  readonly meaning: string;
  readonly remedy: string;
}

/** What a code means in each system that has it, if any. With no code, every message. */
export function explain(code?: string): Explanation[] {
  return explanations(code === undefined ? code : String(code));
}
