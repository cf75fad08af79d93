import { type Fragment, html, type Html } from "./html.ts";

export type Tone = "success" | "info" | "warning" | "error";

export function alert(tone: Tone, content: Fragment): Html {
  return html`<div class="alert ${tone}" role="${tone === "error" ? "alert" : "status"}">
    ${content}
  </div>`;
}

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
  /** Makes it a list to choose from. */
  readonly choices?: readonly (string | readonly [value: string, text: string])[];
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
  choices,
}: FieldOptions): Html {
  const shared = html`id="${id}" name="${name}" ${required && html`required`}
  ${readonly && html`readonly`} ${faulty && html`aria-invalid="true"`}
  ${hint && html`aria-describedby="${id}-hint"`}`;
  const options = choices?.map((choice) => {
    const [own, text] = typeof choice === "string" ? [choice, choice] : choice;
    return html`<option value="${own}" ${own === value && html`selected`}>${text}</option>`;
  });
  return html`<div class="field ${faulty && "faulty"}">
    <label for="${id}">${label}</label>
    ${
      options
        ? html`<select ${shared}>
            ${options}
          </select>`
        : html`<input
            ${shared}
            type="${type}"
            value="${value}"
            autocomplete="${autocomplete}"
            spellcheck="false"
          />`
    }
    ${hint && html`<span class="hint" id="${id}-hint">${hint}</span>`}
  </div>`;
}

export function hiddenFields(
  values: Readonly<Record<string, string | number | undefined>>,
): Html[] {
  return Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : html`<input type="hidden" name="${name}" value="${value}" />`,
  );
}
