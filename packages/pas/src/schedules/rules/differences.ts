import { dollars } from "@fundline/shared";
import { namesIn } from "../../books/rules/balances.ts";
import type { Rule } from "../../books/rules/contract.ts";
import { balance, recordAt } from "../../books/rules/records.ts";
import {
  isReversal,
  placeOf,
  plainEffect,
  propose,
  refuse,
  shortfall,
  signed,
} from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";

/** The cash reconciliation file: each difference between Treasury's statement and the books, by document. */
const noteDifference: Rule = (t, { records }) => {
  const fund = recordAt(records, placeOf(t));
  const name = `difference:${t.values.document}` as const;
  const held = balance(fund, name);
  const effect = plainEffect(t, fund, { [name]: signed(t) });
  if (isReversal(t)) {
    if (!namesIn(fund.balances).some((kept) => kept.startsWith("difference:")))
      return refuse({ code: "241" });
    if (held === 0n) return refuse({ code: "243", field: "document" });
    return t.amount > held ? refuse(shortfall("257", t.amount, held)) : propose(effect);
  }
  const findings: Finding[] =
    held > 0n ? [{ code: "242", field: "document", detail: `it held ${dollars(held)}` }] : [];
  return propose(effect, findings);
};

export const differenceRules = { "note-difference": noteDifference };
