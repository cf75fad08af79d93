import { inquiries } from "@fundline/pas";
import type { Day } from "@fundline/shared";
import type { Visitor } from "../../access/visitor.ts";
import { type Choice, csrfField, field, hiddenFields, labelOf } from "../../markup/forms.ts";
import { type Fragment, html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { panel } from "../../markup/panels.ts";

const SUFFIXES: Readonly<Record<string, string>> = {
  R: "Reverse",
  N: "New project",
  F: "Raise, with earlier stages",
  RF: "Lower, with earlier stages",
  NX: "As N, past the subassignment",
  FX: "As F, past the subassignment",
  C: "Cancel the amount",
  CB: "Cancel what is undisbursed",
  CF: "Cancel all",
  D: "Recapture the amount",
  DB: "Recapture what is undisbursed",
  DF: "Recapture all",
};

type EntryForm = ReturnType<typeof inquiries.entryForms>[number];

interface Blank {
  readonly forms: readonly EntryForm[];
  readonly form: EntryForm;
  readonly tables: inquiries.Tables;
  readonly today: Day;
  /** Makes sending the form twice enter it once. */
  readonly key: string;
}

function fieldsOf(visitor: Visitor, { form, tables, today }: Blank, required: boolean): Html[] {
  const usual: Readonly<Record<string, string | undefined>> = {
    date: today,
    region: visitor.onlyRegion,
  };
  const programs = [...tables.programs].map(([own, { name }]): Choice => [own, `${own} ${name}`]);
  return form.fields
    .filter((each) => each.required === required)
    .map(({ name, expected }) =>
      field({
        name,
        value: usual[name],
        ...(name === "date"
          ? { type: "date" }
          : name === "program"
            ? { choices: ["", ...programs] }
            : { hint: labelOf(expected) }),
        required: required && name !== "amount",
      }),
    );
}

function suffixField({ suffixes }: EntryForm): Fragment {
  const choices = suffixes.map((own): Choice => [own, `${own} ${SUFFIXES[own] ?? ""}`]);
  return (
    choices.length > 0 &&
    field({ name: "modifier", label: "Suffix", choices: [["", "None"], ...choices] })
  );
}

function entryForm(visitor: Visitor, blank: Blank): Html {
  const { form, key } = blank;
  const others = fieldsOf(visitor, blank, false);
  const ifTheyApply = html`
    <h3>If they apply</h3>
    <div class="fields">${others}</div>
  `;
  return html`
    <form method="post" action="/files/entry">
      ${csrfField(visitor)} ${hiddenFields({ tac: form.tac, key })}
      <div class="fields">${suffixField(form)} ${fieldsOf(visitor, blank, true)}</div>
      ${others.length > 0 && ifTheyApply}
      <button>Post it</button>
    </form>
  `;
}

export function entryPage(visitor: Visitor, blank: Blank): Page {
  const { forms, form } = blank;
  const choices = forms.map(({ tac, title }): Choice => [tac, `${tac} ${title}`]);
  return {
    title: "Enter one transaction",
    trail: [["/files", "Files"]],
    content: html`
      <form method="get" class="inline">
        ${field({ name: "tac", label: "Transaction", value: form.tac, choices })}
        <button class="outline">Show its fields</button>
      </form>
      ${panel(`${form.tac} ${form.title}`, entryForm(visitor, blank))}
    `,
  };
}
