import type { StandardTac } from "../tables/standard-tacs.ts";

// prettier-ignore
export const PAYEE_TACS = [
  { format: "address", tac: "701", title: "Add a name and address", rule: "add-address", words: { payee: "" } },
  { format: "address", tac: "702", title: "Change a name and address", rule: "change-address", words: { "change payee": "" } },
  { format: "address", tac: "703", title: "Delete a name and address", rule: "delete-address", words: { "delete payee": "" } },
] as const satisfies readonly StandardTac[];
