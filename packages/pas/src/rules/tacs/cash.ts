import { dollars, monthOf, sum } from "@fundline/shared";
import type { Finding } from "../../catalogue/index.ts";
import { namesIn } from "../balances.ts";
import { paymentsAndReversals } from "../duplicates.ts";
import { balance, recordAt } from "../records.ts";
import {
  effectiveDate,
  isReversal,
  placeOf,
  plainEffect,
  propose,
  refuse,
  type Rule,
  shortfall,
  signed,
} from "../rule.ts";
import { onProject } from "./projects.ts";

// What comes back from Treasury: checks that were not cashed, and differences in its statement.

/** The money returns to the project, which may pay it again. */
const returnCheck = onProject((t, project, books) => {
  const { payments, reversals } = paymentsAndReversals(t, books);
  const returned = reversals.filter(({ tac }) => tac === t.tac.code);
  const issued = payments.filter(
    ({ tac, schedule, paid }) => tac !== t.tac.code && (paid || schedule !== ""),
  );
  const undone = payments.filter(({ tac }) => tac === t.tac.code);
  const total = (rows: typeof payments) => sum(rows.map(({ amount }) => amount));
  const room = isReversal(t)
    ? total(returned) - total(undone)
    : total([...issued, ...undone]) - total(reversals);
  if (t.amount > room) {
    const what = isReversal(t) ? "was returned" : "has gone out and not been reversed";
    return refuse({
      code: "228",
      field: "document",
      detail: `${dollars(room > 0n ? room : 0n)} ${what} on this document`,
    });
  }
  return propose(plainEffect(t, project, { disbursed: -signed(t) }));
});

/** The cash reconciliation file: each difference between Treasury's statement and the books, by document. */
const noteDifference: Rule = (t, { records, openMonth }) => {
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
  if (monthOf(effectiveDate(t)) >= openMonth)
    findings.push({ code: "238", field: "date", detail: `${openMonth} is still open` });
  return propose(effect, findings);
};

export const cashRules = { "return-check": returnCheck, "note-difference": noteDifference };
