import { bytesOf, openInput, toMessage } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import { type FieldName, FIELDS } from "../../cards/fields.ts";
import type { Finding } from "../../cards/findings.ts";
import { wholeBatches } from "../../input/control-totals.ts";
import { editChunk } from "../../input/edit.ts";
import { type ChunkBody, enteredLines, splitIntoChunks } from "../../input/split.ts";
import type { NewItem, Verdict } from "../../recycle/rules/verdict.ts";
import { standardRuleOf } from "../../subjects.ts";
import { HEADQUARTERS } from "../../tables/offices.ts";
import { newItems, takeIn } from "../../writer/rules/cycle.ts";
import { ADVICE } from "./advice.ts";
import { readAnswers } from "./answers.ts";
import { compare, type Figure, readBalances } from "./figures.ts";
import type { Answers, Desk, Fault, Form, Question, Step } from "./form.ts";
import { lacking, type Row, rowOf, sheetOf } from "./sheet.ts";

/** A form, and what its answers would come to. */
export interface Trial {
  readonly title: string;
  readonly about: string;
  readonly barred?: string;
  readonly questions: readonly Question[];
  readonly balances: readonly Figure[];
  readonly faults: readonly Fault[];
  readonly warnings: readonly Fault[];
  readonly notes: readonly string[];
  readonly steps: readonly { readonly says: string; readonly tac: string }[];
  /** Only if all of it would post: its rows, and the file to send. */
  readonly entry?: { readonly rows: readonly Row[]; readonly sheet: string };
}

export function blank(form: Form, desk: Desk): Trial {
  const { title, about, barred, questions, watched } = form;
  return {
    title,
    about,
    barred: barred || undefined,
    questions: barred ? [] : questions,
    balances: compare(readBalances(watched, desk)),
    faults: [],
    warnings: [],
    notes: [],
    steps: [],
  };
}

const askField = (name: FieldName): Question => ({
  name,
  label: name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " "),
  hint: `These books require it: ${FIELDS[name].expected}.`,
  kind: FIELDS[name].kind === "date" ? "date" : "text",
  required: true,
});

/** The form's questions, with any that the TAC table adds, and the rows that the answers mean. */
function planned(form: Form, given: Answers, desk: Desk) {
  const { tables, today } = desk.books;
  let { questions } = form;
  const first = readAnswers(questions, given, today);
  if (first.faults.length > 0) return { questions, faults: first.faults };
  const { steps, faults = [], notes = [] } = form.plan(first.answers);
  if (faults.length > 0) return { questions, faults };

  const needed = new Set(
    steps.flatMap((step) => lacking(rowOf(step, first.answers, desk), tables)),
  );
  const others = [...needed].filter((name) => !questions.some((own) => own.name === name));
  questions = [
    ...questions.map((own) =>
      needed.has(own.name as FieldName) ? { ...own, required: true } : own,
    ),
    ...others.map(askField),
  ];
  const second = readAnswers(questions, given, today);
  const rows = steps.map((step) => rowOf(step, second.answers, desk));
  return { questions, faults: second.faults, plan: { steps, notes, rows } };
}

/** As intake and the edits would hand the sheet to the writer. */
async function receive(sheet: string, { books, office }: Desk) {
  const { tables, today, cycleId } = books;
  const lines = await enteredLines(await openInput(bytesOf(sheet)));
  if (!lines) throw new Error("a form made a sheet that cannot be read");
  const body: ChunkBody = [];
  for await (const chunk of splitIntoChunks(lines, standardRuleOf)) body.push(...chunk.body);
  const senderOffice = office.code === HEADQUARTERS ? null : office.code;
  const { findings, summary } = editChunk(body, tables, today, senderOffice);
  const id = cycleId ?? 0;
  const arrival = {
    submissionId: id,
    turn: id,
    file: "",
    senderOffice,
    requireControlTotals: true,
  };
  const items = newItems(body, findings, tables, today, arrival);
  const decide = () => [...takeIn(books, arrival, wholeBatches([summary]), items)].slice(1);
  return { items, decide };
}

/** A fault in a field's own text is told by its label, since the handbook's names for those are a card's. */
function toFault(
  finding: Finding,
  step: Step | undefined,
  questions: readonly Question[],
  books: Books,
): Fault {
  const { messages } = books.rulebook;
  const { code, text } = toMessage(messages, finding);
  const { found, expected, detail, requested } = finding;
  const named = (name: string | undefined) => questions.find((question) => question.name === name);
  const own = named(finding.field === "amount_2" ? "fee" : finding.field);
  const cause = found === "" ? "this is needed" : (detail ?? (expected && `expected ${expected}`));
  if (own && found !== undefined && cause)
    return { code, text: `${own.label}: ${cause}.`, field: own.name };
  const about = own ?? named(step?.about) ?? named(requested && "amount");
  return {
    code,
    text,
    remedy: ADVICE[finding.code] ?? messages[finding.code].meaning,
    field: about?.name,
  };
}

/** Once one step is refused, what the books say of the later ones only follows from that. */
function findingsOf(verdicts: readonly Verdict[]): (readonly Finding[])[] {
  const refused = verdicts.findIndex(({ status }) => status !== "posted");
  return verdicts.map(({ findings, item }, at) =>
    refused >= 0 && at > refused ? item.edits : findings,
  );
}

/**
 * Decides a form's sheet by the writer's own code, which changes the desk's books: they are to be
 * thrown away afterwards. `load` fetches what deciding will ask for.
 */
export async function tryForm(
  form: Form,
  given: Answers,
  desk: Desk,
  note: string,
  load?: (items: readonly NewItem[]) => Promise<void>,
): Promise<Trial> {
  const { books } = desk;
  if (form.barred) return blank(form, desk);
  const { questions, faults, plan } = planned(form, given, desk);
  if (!plan || faults.length > 0) return { ...blank(form, desk), questions, faults };

  const { steps, notes, rows } = plan;
  const sheet = await sheetOf(rows, desk, note);
  const { items, decide } = await receive(sheet, desk);
  await load?.(items);
  const named = steps.flatMap(({ place, reaches, rule }) =>
    rule.endsWith("-address") ? [] : reaches ? [place, reaches] : [place],
  );
  const places = named.some(({ project }) => project) ? named : [...form.watched, ...named];
  const before = readBalances(places, desk);
  const verdicts = decide();

  const said = (isFatal: boolean) => {
    const all = findingsOf(verdicts).flatMap((findings, at) =>
      findings
        .filter((finding) => books.tables.isFatal(finding) === isFatal)
        .map((finding) => toFault(finding, steps[at], questions, books)),
    );
    return [...new Map(all.map((each) => [each.text, each])).values()];
  };
  const tried = { ...blank(form, desk), questions };
  if (verdicts.some(({ status }) => status !== "posted"))
    return { ...tried, balances: compare(before), faults: said(true) };
  return {
    ...tried,
    balances: compare(before, readBalances(places, desk)),
    warnings: said(false),
    notes,
    steps: rows.map(({ tac, modifier }, at) => ({
      says: steps[at]?.says ?? "",
      tac: tac + modifier,
    })),
    entry: { rows, sheet },
  };
}
