import { monthOf } from "@fundline/shared";
import { type Finding, isFatal } from "../catalogue/index.ts";
import type { Transaction } from "../input/transaction.ts";
import { duplicatePayment } from "../payments/rules/paid-once.ts";
import { recoverReversals } from "../payments/rules/reversals.ts";
import { type Books, enter, type Source, trial } from "./books.ts";
import { detailsOf, duplicateTransaction } from "./duplicates.ts";
import { mergedAway } from "./tacs/expiry.ts";
import { postingsFor } from "./ledger.ts";
import { CHECKS, type FinancialRuleName, RULES } from "./registry.ts";
import { type Effect, effectiveDate, type Financial, NOTHING, type Proposal } from "./rule.ts";
import { decideSchedule, joinSchedule } from "./tacs/schedules.ts";
import { applyOverride } from "./tacs/stages.ts";

export interface Decision {
  readonly findings: readonly Finding[];
  /** Undefined if it was refused. */
  readonly effects: readonly Effect[] | undefined;
}

/** Posts a financial transaction with all that it generates, or changes nothing. */
export function decideFinancial(
  t: Transaction,
  edits: readonly Finding[],
  source: Source,
  books: Books,
): Decision {
  if (t.tac.format === "schedule") {
    const future = futureDate(t, books);
    const findings = decideSchedule(t, future ? [...edits, future] : edits, books);
    if (findings.some(isFatal)) return { findings, effects: undefined };
    if (t.tac.rule === "confirm-payments") recoverReversals(books, t.values.schedule ?? "");
    return { findings, effects: NOTHING };
  }
  const { findings, effects } = weigh(t, edits, source, books);
  if (findings.some(isFatal)) return { findings, effects: undefined };
  for (const effect of effects) {
    post(t, effect, source, books);
    if (!effect.generated) joinSchedule(t, effect, books);
  }
  return { findings, effects };
}

/** The update checks are made even where the edits failed, so that one reading shows every fault (PAS 7-3b). */
function weigh(t: Transaction, edits: readonly Finding[], source: Source, books: Books): Proposal {
  let findings = [...edits];
  let effects: readonly Effect[] = NOTHING;
  if (canBeTried(t, edits)) {
    const proposal = mergedAway(t, books) ?? RULES[t.tac.rule as FinancialRuleName](t, books);
    effects = proposal.effects;
    findings.push(...proposal.findings);
    findings.push(...checkEffects(t, effects, books));
    findings.push(...duplicatePayment(t, source, books));
    const duplicate = duplicateTransaction(t, source, books);
    if (duplicate) findings.push(duplicate);
    findings = applyOverride(t, findings);
    if (source.releasedAfter !== undefined)
      findings = findings.filter(({ code }) => code !== "GRANT-CHANGED");
  }
  const future = futureDate(t, books);
  return { findings: future ? [...findings, future] : findings, effects };
}

/** Each effect is checked against the books as the ones before it would leave them. */
function checkEffects(
  t: Financial,
  [effect, ...later]: readonly Effect[],
  books: Books,
): readonly Finding[] {
  if (!effect) return NOTHING;
  let findings: readonly Finding[] = NOTHING;
  for (const check of CHECKS) findings = withNew(findings, check(effect.as ?? t, effect, books));
  if (later.length === 0) return findings;
  const checkLater = () => {
    post(t, effect, { submissionId: 0, line: 0 }, books);
    return checkEffects(t, later, books);
  };
  return withNew(
    findings,
    trial(books, checkLater, () => false),
  );
}

function withNew(findings: readonly Finding[], more: readonly Finding[]): readonly Finding[] {
  if (more.length === 0) return findings;
  return [
    ...findings,
    ...more.filter(
      ({ code, field }) =>
        !findings.some((earlier) => earlier.code === code && earlier.field === field),
    ),
  ];
}

const LOCATING_FIELDS: ReadonlySet<string | undefined> = new Set([
  "program",
  "year",
  "allotment",
  "region",
  "area",
  "project",
  "state",
  "letter_of_credit",
]);

/** It must be clear which record is meant, and a sender with no right to it learns nothing of its balances. */
function canBeTried(t: Transaction, edits: readonly Finding[]): t is Financial {
  // A group's control card records nothing. Its figures are checked with the group.
  if (t.tac.format === "group") return false;
  return (
    t.fund !== undefined &&
    !edits.some(({ code, field }) => code === "140" || LOCATING_FIELDS.has(field))
  );
}

function futureDate(
  { values: { date } }: Transaction,
  { today, openMonth }: Books,
): Finding | undefined {
  if (date === undefined) return undefined;
  if (monthOf(date) > openMonth)
    return {
      code: "098",
      field: "date",
      detail: `it is dated ${date}, and the open month is ${openMonth}`,
    };
  return date > today ? { code: "098", field: "date", detail: `it is dated ${date}` } : undefined;
}

function post(
  t: Transaction,
  { record, entries, movement, events, facts, generated, region = "", alongside }: Effect,
  source: Source,
  books: Books,
): void {
  // A fund's record has no program, but the journal keeps the one that the card named.
  const place =
    record.depth === 0 && record.place.fund === t.fund?.key
      ? { ...record.place, program: t.program?.code ?? "", region }
      : record.place;
  const posted = enter(books, record, {
    submissionId: source.submissionId,
    line: source.line,
    batch: t.batch,
    tac: t.tac.code,
    modifier: t.modifier,
    place,
    document: generated ? "" : (t.values.document ?? ""),
    schedule: t.values.schedule ?? "",
    amount: generated ? 0n : t.amount,
    effectiveOn: effectiveDate(t),
    processedOn: books.today,
    details: detailsOf(t),
    month: books.openMonth,
    entries,
    postings: postingsFor(events, books.tables, place.fund, books.openMonth),
    movement,
    facts,
  });
  alongside?.(posted, source);
}
