import type { StandardTac } from "../tables/standard-tacs.ts";

// prettier-ignore
export const CORRECTION_TACS = [
  { format: "correction", tac: "801", title: "Change a waiting transaction", rule: "change-waiting", required: "target_batch target_line field", optional: "value" },
  { format: "correction", tac: "802", title: "Delete a waiting transaction", rule: "delete-waiting", required: "target_batch target_line" },
] as const satisfies readonly StandardTac[];
