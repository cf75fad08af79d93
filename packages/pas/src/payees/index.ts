import type { CodesOf, RulesOf, Subject } from "../subject.ts";
import { ADDRESS_MESSAGES } from "./messages.ts";
import { namesAndAddresses } from "./reports/names-and-addresses.ts";
import { decideAddress } from "./rules/filing.ts";
import { loadAddresses, writeAddresses } from "./store/addresses.ts";
import { PAYEE_TACS } from "./tacs.ts";

/** The name and address file: whom each project pays. */
export const payees: Subject = {
  tacs: PAYEE_TACS,
  messages: ADDRESS_MESSAGES,
  actions: {
    "add-address": decideAddress,
    "change-address": decideAddress,
    "delete-address": decideAddress,
  },
  open: (earlier) => ({
    payees: earlier?.payees ?? new Map(),
    payeesFetched: earlier?.payeesFetched ?? new Set(),
    addresses: new Map(),
    changes: { addresses: new Map() },
  }),
  load(db, books, transactions) {
    const addressed = transactions.filter(({ tac }) => tac.format === "address");
    return loadAddresses(
      db,
      books,
      [...new Set(addressed.map(({ values }) => values.project ?? ""))],
      true,
    );
  },
  write: writeAddresses,
  reports: [namesAndAddresses],
};

declare module "../cards/findings.ts" {
  interface Codes extends CodesOf<typeof ADDRESS_MESSAGES> {}
}
declare module "../tables/standard-tacs.ts" {
  interface RuleNames extends RulesOf<typeof PAYEE_TACS> {}
}
