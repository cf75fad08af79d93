import { plainAmount, printedCode } from "@fundline/shared";
import { expect } from "vitest";

/** What became of a line, with the assertions that a scenario makes of it. */
export function toResult({ item, batch, status, findings, effects, amendments }) {
  const codes = findings.map(({ code }) => printedCode(code));
  const entries = effects
    .flatMap((effect) => effect.entries)
    .map(({ tac, amount }) => `${tac} ${plainAmount(amount)}`);
  const result = {
    line: item.line,
    batch: batch.number,
    status,
    codes,
    findings,
    entries,
    amendments,
    records(...expected) {
      expect({ status, entries }, JSON.stringify(findings)).toEqual({
        status: "posted",
        entries: expected,
      });
      return result;
    },
    /** It posted, with exactly these warnings. */
    posts(...warnings) {
      expect({ status, codes }, JSON.stringify(findings)).toEqual({
        status: "posted",
        codes: warnings,
      });
      return result;
    },
    /** It did not post, and has exactly these codes. */
    isRefused(...expected) {
      expect(
        { posted: status === "posted", codes: codes.toSorted() },
        JSON.stringify(findings),
      ).toEqual({ posted: false, codes: expected.toSorted() });
      return result;
    },
  };
  return result;
}
