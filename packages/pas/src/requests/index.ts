import type { CodesOf, RulesOf, Subject } from "../subject.ts";
import { REQUEST_MESSAGES } from "./messages.ts";
import { decideRequest } from "./rules/requests.ts";
import { readRequests, writeRequests } from "./store/requests.ts";
import { REQUEST_TACS } from "./tacs.ts";

/** Special requests for reports (PAS 6-4). */
export const requests: Subject = {
  tacs: REQUEST_TACS,
  messages: REQUEST_MESSAGES,
  actions: { "request-report": (t, books, { line }) => decideRequest(t, line, books) },
  open: () => ({ requests: [], changes: { requests: [] } }),
  async load(db, books, transactions) {
    if (transactions.some(({ tac }) => tac.format === "41"))
      books.requests.push(...(await readRequests(db, books.cycleId)));
  },
  write: writeRequests,
};

declare module "../cards/findings.ts" {
  interface Codes extends CodesOf<typeof REQUEST_MESSAGES> {}
}
declare module "../tables/standard-tacs.ts" {
  interface RuleNames extends RulesOf<typeof REQUEST_TACS> {}
}
