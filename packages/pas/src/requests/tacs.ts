import type { StandardTac } from "../tables/standard-tacs.ts";

// prettier-ignore
export const REQUEST_TACS = [
  { format: "41", tac: "841", title: "Special report request", rule: "request-report", required: "report distribution", optional: "as_of appropriation year allotment program region area project" },
] as const satisfies readonly StandardTac[];
