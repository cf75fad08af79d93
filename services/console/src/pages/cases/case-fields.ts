import { type FieldName, fieldNamed, type Fields, type Form, wordsIn } from "@fundline/ccrs";
import { isDay } from "@fundline/shared";
import { type Choice, field, labelOf } from "../../markup/forms.ts";
import { type Fragment, html, type Html } from "../../markup/html.ts";

export interface Filling {
  readonly form: Form;
  readonly values: Fields;
  readonly faulty: ReadonlySet<string>;
  readonly closingCodes: readonly Choice[];
}

const inWords = (value: string) => labelOf(value).replaceAll("-", " ");

const HINTS: Partial<Record<FieldName, string>> = {
  received: "When the complaint came in, or the review opened",
  respondent: "Who is complained of or reviewed",
  activity: "A complaint, unless you say otherwise",
  program: "The HUD program's code",
  compensation: "Awarded, in dollars",
  referred: "To a state or local agency",
  agency: "The state or local agency",
};

const LABELS: Partial<Record<FieldName, string>> = {
  complainant: "Complainant's name",
  complainant_address: "Complainant's address",
  complainant_phone: "Complainant's telephone",
  closing_code: "How it was closed",
  basis: "Bases",
  issue: "Issues",
};

export const caseLabel = (name: string) => LABELS[name as FieldName] ?? labelOf(name);

/** What is on file and not valid is offered too, so that a change to something else leaves it be. */
function tickBoxes(name: FieldName, value: string, faulty: boolean): Html {
  const { values = [], about } = fieldNamed(name);
  const ticked = wordsIn(fieldNamed(name), value) ?? (value ? [value] : []);
  const box = (word: string) => html`
    <label>
      <input type="checkbox" name="${name}" value="${word}" ${ticked.includes(word) && "checked"} />
      ${values.includes(word) ? inWords(word) : `${word} (not valid)`}
    </label>
  `;
  return html`
    <fieldset class="ticks ${faulty && "faulty"}" id="field-${name}">
      <legend>${caseLabel(name)} <span class="hint">${about}. Tick all that apply</span></legend>
      ${[...new Set([...values, ...ticked])].map(box)}
    </fieldset>
  `;
}

function choicesFor(
  name: FieldName,
  value: string,
  { closingCodes }: Filling,
): Choice[] | undefined {
  const { kind, values } = fieldNamed(name);
  const choices =
    name === "closing_code"
      ? closingCodes
      : values?.map((each): Choice => [each, kind === "word" ? inWords(each) : each]);
  if (!choices) return undefined;
  const isStray = value !== "" && !choices.some(([each]) => each === value);
  return ["", ...choices, ...(isStray ? [[value, `${value} (not valid)`] as const] : [])];
}

function control(name: FieldName, filling: Filling, required: boolean): Html {
  const value = filling.values[name] ?? "";
  return field({
    name,
    label: caseLabel(name),
    value,
    hint: HINTS[name],
    required,
    faulty: filling.faulty.has(name),
    // A date control would drop a stored date that is no date.
    type: fieldNamed(name).kind === "date" && (value === "" || isDay(value)) ? "date" : "text",
    choices: choicesFor(name, value, filling),
  });
}

/** Those of these fields that are on the form, or nothing if none is. */
export function fieldGroup(
  legend: string,
  names: readonly FieldName[],
  filling: Filling,
  required: readonly FieldName[] = [],
): Fragment {
  const own = names.filter((name) => filling.form.fields.includes(name));
  if (own.length === 0) return false;
  const lists = own.filter((name) => fieldNamed(name).several);
  const singles = own.filter((name) => !lists.includes(name));
  return group(legend, [
    html`<div class="fields roomy">
      ${singles.map((name) => control(name, filling, required.includes(name)))}
    </div>`,
    lists.map((name) => tickBoxes(name, filling.values[name] ?? "", filling.faulty.has(name))),
  ]);
}

export const group = (legend: string, content: Fragment) => html`
  <fieldset class="case-group">
    <legend>${legend}</legend>
    ${content}
  </fieldset>
`;
