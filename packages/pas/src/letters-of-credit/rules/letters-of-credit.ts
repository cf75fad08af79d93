import { type Cents, sum } from "@fundline/shared";
import { namesIn, STAGE_TACS } from "../../books/rules/balances.ts";
import { standardTac } from "../../books/rules/books.ts";
import type { Control, Financial, Rule } from "../../books/rules/contract.ts";
import { balance, type ControlRecord } from "../../books/rules/records.ts";
import {
  isReversal,
  plainEffect,
  propose,
  refuse,
  shortfall,
  signed,
} from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import { paying } from "../../payments/rules/disbursements.ts";
import { reverse } from "../../payments/rules/reversals.ts";
import { onProject, type ProjectRule } from "../../projects/rules/projects.ts";
import { stageEffect } from "../../projects/rules/stages.ts";

// A letter of credit lets a grantee draw on Treasury by itself. A project may have several, and each
// is kept by subprogram, which is category A.

export interface LetterLine {
  readonly letter: string;
  readonly subprogram: string;
  readonly authorized: Cents;
  readonly drawn: Cents;
}

export function letterLines(project: Pick<ControlRecord, "balances">): LetterLine[] {
  return namesIn(project.balances).flatMap((name) => {
    const [kind, letter, subprogram = ""] = name.split(":");
    if (kind !== "letter_authorized" || letter === undefined) return [];
    const drawn = project.balances[`letter_drawn:${letter}:${subprogram}`] ?? 0n;
    return [{ letter, subprogram, authorized: project.balances[name] ?? 0n, drawn }];
  });
}

export function lettersOf(project: Pick<ControlRecord, "balances">): string[] {
  return [...new Set(letterLines(project).map(({ letter }) => letter))];
}

export function undrawn(project: ControlRecord): Cents {
  return balance(project, "letter_authorized") - balance(project, "letter_drawn");
}

const keyOf = ({ values }: Financial) => `${values.letter_of_credit}:${values.category_a ?? ""}`;

function onLetterProject(rule: ProjectRule): Rule {
  const find = onProject(rule);
  return (t, books) =>
    t.program.usesLetters
      ? find(t, books)
      : refuse({ code: "073", field: "program", detail: "it does not use letters of credit" });
}

/** The card's line of its letter with the letter's other lines, or why there is none. */
function findLine(
  { values }: Financial,
  project: ControlRecord,
): { line: LetterLine; lines: LetterLine[] } | Finding {
  const lines = letterLines(project).filter(({ letter }) => letter === values.letter_of_credit);
  const line = lines.find(({ subprogram }) => subprogram === (values.category_a ?? ""));
  if (line) return { line, lines };
  if (lines.length === 0) return { code: "072", field: "letter_of_credit" };
  return {
    code: "095",
    field: "category_a",
    detail: `the letter has ${lines.map(({ subprogram }) => subprogram || "(blank)").join(", ")}`,
  };
}

const authorizeLetter = onLetterProject((t, project, books) => {
  const effect = plainEffect(t, project, {
    letter_authorized: signed(t),
    [`letter_authorized:${keyOf(t)}`]: signed(t),
  });
  if (t.modifier === "F") {
    const { lastStage } = t.program;
    const raised = stageEffect(
      { ...t, tac: standardTac(books, STAGE_TACS[lastStage]) },
      lastStage,
      project,
      books,
    );
    const generated = raised.entries.map(({ tac }) => ({
      tac: `${tac.slice(0, 3)}G`,
      amount: t.amount,
    }));
    return propose({
      ...raised,
      entries: [{ tac: t.tac.code, amount: t.amount }, ...generated],
      movement: { ...raised.movement, ...effect.movement },
    });
  }
  if (!isReversal(t)) return propose(effect);
  const found = findLine(t, project);
  if ("code" in found) return refuse(found);
  const room = found.line.authorized - found.line.drawn;
  return t.amount > room ? refuse(shortfall("075", t.amount, room)) : propose(effect);
});

const draw = onLetterProject((t, project, books) => {
  const found = findLine(t, project);
  if ("code" in found) return refuse(found);
  const { authorized, drawn } = found.line;
  if (isReversal(t)) {
    const onLetter = sum(found.lines.map((line) => line.drawn));
    if (t.amount > onLetter) return refuse(shortfall("076", t.amount, onLetter));
    if (t.amount > drawn) return refuse(shortfall("260", t.amount, drawn));
  } else if (t.amount > authorized - drawn)
    return refuse(shortfall("093", t.amount, authorized - drawn));

  const letter = keyOf(t);
  const movement = {
    disbursed: signed(t),
    letter_drawn: signed(t),
    [`letter_drawn:${letter}`]: signed(t),
  };
  if (!isReversal(t))
    return propose(
      paying(plainEffect(t, project, movement), books, { kind: "draw", amount: t.amount, letter }),
    );
  const { findings, effects } = reverse(t, project, books, letter);
  return { findings, effects: effects.map((effect) => ({ ...effect, movement })) };
});

export const letterRules = { "authorize-letter": authorizeLetter, draw };

/** What is undrawn is promised to the grantee, so the contract must always have that much left. */
export const letterControls: readonly Control[] = (
  ["reserved", "obligated", "contracted"] as const
).map((stage) => ({
  level: "project",
  allow: { [stage]: "141" as const, letter_drawn: null },
  used: { disbursed: "333", letter_authorized: "333" },
  when: ({ program }, project, movement) =>
    program.usesLetters &&
    program.lastStage === stage &&
    (undrawn(project) > 0n || "letter_authorized" in movement),
}));
