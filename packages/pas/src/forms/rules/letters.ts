import { dollars } from "@fundline/shared";
import type { ControlRecord } from "../../books/rules/records.ts";
import { type LetterLine, letterLines } from "../../letters-of-credit/rules/letters-of-credit.ts";
import type { Answers, Cells, Question } from "./form.ts";

const NO_LETTER = "none";

const nameOf = ({ letter, subprogram }: LetterLine) =>
  subprogram ? `${letter}/${subprogram}` : letter;

/** Which of a grant's letters of credit is meant, if it has any. */
export function askLetter(project: ControlRecord, hint: string, neither: string): Question | false {
  const lines = letterLines(project);
  const choices = lines.map(
    (line) =>
      [nameOf(line), `${nameOf(line)}, ${dollars(line.authorized - line.drawn)} undrawn`] as const,
  );
  return (
    lines.length > 0 && {
      name: "letter",
      label: "Letter of credit",
      hint,
      kind: "choice",
      required: true,
      choices: [...choices, [NO_LETTER, neither]],
    }
  );
}

export const letterChosen = (project: ControlRecord, { letter }: Answers): LetterLine | undefined =>
  letterLines(project).find((line) => nameOf(line) === letter);

export const onLetter = ({ letter, subprogram }: LetterLine): Cells => ({
  letter_of_credit: letter,
  category_a: subprogram,
});
