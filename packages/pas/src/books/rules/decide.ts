import { monthOf } from "@fundline/shared";
import type { Finding } from "../../cards/findings.ts";
import type { Transaction } from "../../input/transaction.ts";
import { enter, trial } from "./books.ts";
import type { Action, Books, Effect, Financial, Proposal, Source } from "./contract.ts";
import { postingsFor } from "./ledger.ts";
import { detailsOf, effectiveDate, NOTHING } from "./rule.ts";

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
  const { rulebook, tables } = books;
  // History is on no schedule, so its verifications and confirmations have nothing to act on.
  const action =
    t.history && t.tac.format === "schedule" ? onlyEdits : rulebook.actions.get(t.tac.rule);
  const future = futureDate(t, books);
  const { findings: found, effects } = action
    ? {
        findings: action(t, books, {
          line: source.line,
          edits: future ? [...edits, future] : edits,
        }),
        effects: NOTHING,
      }
    : weigh(t, edits, source, books);
  const findings = action || !future ? found : [...found, future];
  if (findings.some(tables.isFatal)) return { findings, effects: undefined };
  for (const effect of effects) post(t, effect, source, books);
  for (const { posted } of rulebook.subjects) posted?.(t, effects, books);
  return { findings, effects };
}

const onlyEdits: Action = (_t, _books, { edits }) => edits;

/** The update checks are made even where the edits failed, so that one reading shows every fault (PAS 7-3b). */
function weigh(t: Transaction, edits: readonly Finding[], source: Source, books: Books): Proposal {
  // A group's control card has no rule: it records nothing, and its figures are checked with the group.
  const rule = books.rulebook.rules.get(t.tac.rule);
  if (!rule || !canBeTried(t, edits)) return { findings: edits, effects: NOTHING };
  const { findings: own, effects } = books.rulebook.instead(t, books) ?? rule(t, books);
  let findings: readonly Finding[] = [...edits, ...own, ...checkEffects(t, effects, books)];
  for (const review of books.rulebook.reviews) findings = review(t, findings, source, books);
  return { findings, effects };
}

/** Each effect is checked against the books as the ones before it would leave them. */
function checkEffects(
  t: Financial,
  [effect, ...later]: readonly Effect[],
  books: Books,
): readonly Finding[] {
  if (!effect) return NOTHING;
  let findings: readonly Finding[] = NOTHING;
  for (const check of books.rulebook.checks)
    findings = withNew(findings, check(effect.as ?? t, effect, books));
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
  "fund",
  "allotment",
  "region",
  "area",
  "project",
  "state",
  "letter_of_credit",
]);

/** It must be clear which record is meant, and a sender with no right to it learns nothing of its balances. */
function canBeTried(t: Transaction, edits: readonly Finding[]): t is Financial {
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
