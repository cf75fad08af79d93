import { randomUUID } from "node:crypto";
import { csrfToken } from "../access/secrets.ts";
import type { Visitor } from "../access/visitor.ts";
import { type Fragment, html, type Html } from "./html.ts";

/** `letter_of_credit` as "Letter of credit", and `category_a` as "Category A". */
export function labelOf(name: string): string {
  return name
    .replace(/^(tac|zip|smsa|id)(?![a-z])|^.|(?<=_)([a-z]|id)$/g, (part) => part.toUpperCase())
    .replaceAll("_", " ");
}

interface FieldOptions {
  readonly name: string;
  /** Needed only where a page has two fields of one name. */
  readonly id?: string;
  readonly label?: string;
  readonly value?: string;
  readonly hint?: string;
  readonly required?: boolean;
  readonly readonly?: boolean;
  readonly faulty?: boolean;
  readonly type?: string;
  readonly autocomplete?: string;
  readonly inputmode?: string;
  /** Makes it a list to choose from. */
  readonly choices?: readonly Choice[];
}

export type Choice = string | readonly [value: string, text: string];

function option(choice: Choice, chosen: string): Html {
  const [value, words] = typeof choice === "string" ? [choice, choice] : choice;
  return html`<option value="${value}" ${value === chosen && html`selected`}>${words}</option>`;
}

export function field({
  name,
  id = `field-${name}`,
  label = labelOf(name),
  value = "",
  hint,
  required,
  readonly,
  faulty,
  type = "text",
  autocomplete = "off",
  inputmode,
  choices,
}: FieldOptions): Html {
  const attributes = [
    html`id="${id}" name="${name}"`,
    required && html` required`,
    readonly && html` readonly`,
    inputmode && html` inputmode="${inputmode}"`,
    faulty && html` aria-invalid="true"`,
    hint && html` aria-describedby="${id}-hint"`,
  ];
  const control = choices
    ? html`
        <select ${attributes}>
          ${choices.map((choice) => option(choice, value))}
        </select>
      `
    : html`
        <input
          ${attributes}
          type="${type}"
          value="${value}"
          autocomplete="${autocomplete}"
          spellcheck="false"
        />
      `;
  return html`
    <div class="field ${faulty && "faulty"}">
      <label for="${id}">${label}</label>
      ${control} ${hint && html`<span class="hint" id="${id}-hint">${hint}</span>`}
    </div>
  `;
}

/** A box that sends `yes` if it is ticked. */
export function tick({
  name,
  label,
  hint,
  required,
  faulty,
  ticked,
}: FieldOptions & { ticked: boolean }): Html {
  const id = `field-${name}`;
  const attributes = [
    ticked && html` checked`,
    required && html` required`,
    faulty && html` aria-invalid="true"`,
    hint && html` aria-describedby="${id}-hint"`,
  ];
  return html`
    <div class="field tick ${faulty && "faulty"}">
      <input
        type="checkbox"
        id="${id}"
        name="${name}"
        value="yes"
        autocomplete="off"
        ${attributes}
      />
      <label for="${id}">${label}</label>
      ${hint && html`<span class="hint" id="${id}-hint">${hint}</span>`}
    </div>
  `;
}

/** In a form marked `data-sheets`, the script sends its file as the fields `NAME` and `NAME_name`. */
export function sheetField(name: string, label: string): Html {
  return html`
    <div class="field">
      <label for="field-${name}">${label}</label>
      <input id="field-${name}" type="file" data-sheet="${name}" required />
      ${hiddenFields({ [name]: "", [`${name}_name`]: "" })}
    </div>
  `;
}

export function hiddenFields(
  values: Readonly<Record<string, string | number | undefined>>,
): Html[] {
  return Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : html`<input type="hidden" name="${name}" value="${value}" />`,
  );
}

/** Every form that posts has these: its session's token, and a key by which it is acted on once. */
export function csrfField({ session }: Visitor): Html {
  return html`${hiddenFields({ csrf: session && csrfToken(session), once: randomUUID() })}`;
}

/** Narrows the list on its own page. */
export function filterForm(...fields: Fragment[]): Html {
  return html`
    <form method="get" class="inline">
      ${fields}
      <button class="outline">Filter</button>
    </form>
  `;
}
