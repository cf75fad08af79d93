import { type Day, readAmount, readDate } from "@fundline/shared";
import { type Answers, type Fault, fault, type Question } from "./form.ts";

function read({ kind, choices }: Question, given: string, today: Day) {
  if (kind === "date") return readDate(given, today);
  if (kind === "tick") return given === "yes" ? { value: given } : { problem: "expected yes" };
  if (kind === "choice") {
    const isOffered = choices?.some(([value]) => value === given);
    return isOffered ? { value: given } : { problem: "it is not one of the choices" };
  }
  if (kind === "text")
    return /\p{Cc}/u.test(given) ? { problem: "expected one line of text" } : { value: given };
  const { value, problem } = readAmount(given);
  if (value === undefined) return { problem: problem ?? "expected an amount in dollars" };
  return kind === "amount" && value <= 0n ? { problem: "it must be above zero" } : { value: given };
}

/** A question that is left out has its usual answer, and one that is blank has none. */
export function readAnswers(questions: readonly Question[], given: Answers, today: Day) {
  const answers: Record<string, string | undefined> = {};
  const faults: Fault[] = [];
  for (const question of questions) {
    const { name, label, kind, required } = question;
    const typed = (given[name] ?? question.value ?? "").trim();
    if (typed === "") {
      const need = kind === "tick" ? "this must be ticked" : "this is needed";
      if (required) faults.push(fault("MISSING", name, `${label}: ${need}.`));
      continue;
    }
    const { value, problem }: { value?: string; problem?: string } = read(question, typed, today);
    if (value === undefined)
      faults.push(fault("INVALID", name, `${label}: ${problem ?? "it is blank"}.`));
    else answers[name] = value;
  }
  return { answers: answers as Answers, faults };
}
