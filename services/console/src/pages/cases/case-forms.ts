import {
  AGENCY_REPORTS,
  AUTHORITIES,
  type FieldName,
  type Form,
  FORMS,
  REGIONS,
} from "@fundline/ccrs";
import type { Visitor } from "../../access/visitor.ts";
import type { Fault, NewCase } from "../../api/case-entry.ts";
import { type Choice, csrfField, field, hiddenFields } from "../../markup/forms.ts";
import { type Fragment, html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor, link } from "../../markup/links.ts";
import { alert } from "../../markup/messages.ts";
import { table } from "../../markup/tables.ts";
import { caseLabel, fieldGroup, type Filling, group } from "./case-fields.ts";

/** A form as it is shown: what is filled in, and why it was not taken. */
export interface Sheet extends Omit<Filling, "faulty"> {
  readonly visitor: Visitor;
  readonly faults: readonly Fault[];
}

interface OfCase {
  readonly path: string;
  readonly fileNumber: string;
  /** How many versions the case had when the form was filled from it. */
  readonly version: number;
}

const MATTER: FieldName[] = [
  "received",
  "activity",
  "respondent",
  "city",
  "state",
  "program",
  "basis",
  "issue",
];
export const COMPLAINANT: FieldName[] = ["complainant", "complainant_address", "complainant_phone"];
const INVESTIGATION: FieldName[] = [
  "investigation_started",
  "investigation_completed",
  "investigation_result",
];
const CONCILIATION: FieldName[] = [
  "conciliation_started",
  "conciliation_completed",
  "conciliation_result",
];
const CLOSING: FieldName[] = ["closed", "closing_code", "compensation"];

const CASES = ["/cases", "Cases"] as const;

const fillingOf = (sheet: Sheet): Filling => ({
  ...sheet,
  faulty: new Set(sheet.faults.map((fault) => fault.field)),
});

const progress = (filling: Filling) => [
  fieldGroup("Referral", ["agency", "referred"], filling),
  fieldGroup("Investigation", INVESTIGATION, filling),
  fieldGroup("Conciliation", CONCILIATION, filling),
  fieldGroup("Closing", CLOSING, filling),
];

function formOf(
  { visitor, faults, form }: Sheet,
  fields: Fragment,
  act: string,
  back: string,
): Html {
  const item = (fault: Fault) =>
    html`<li>${anchor(`#field-${fault.field}`, caseLabel(fault.field))}: ${fault.text}</li>`;
  const said = html`
    <p>Nothing was saved.</p>
    <ul>
      ${faults.map(item)}
    </ul>
  `;
  return html`
    <p class="hint">HUD ${form.number}: ${form.title}</p>
    ${faults.length > 0 && alert("error", said)}
    <form method="post">
      ${csrfField(visitor)} ${fields}
      <div class="actions">
        <button>${act}</button>
        <a class="button outline" href="${back}">Cancel</a>
      </div>
    </form>
  `;
}

export function kindsPage(): Page {
  return {
    title: "What kind of case is it?",
    trail: [CASES],
    content: table<Form>("Kinds of case", FORMS, [
      ["Kind", ({ number, title }) => anchor(link("/cases/new", { form: number }), title)],
      ["HUD form", ({ number }) => number, "code"],
    ]),
  };
}

function numbering(
  { form, faulty }: Filling,
  visitor: Visitor,
  given: Omit<NewCase, "fields">,
): Html {
  const isReferral = form.number === AGENCY_REPORTS;
  const authorities = form.authorities.map((each): Choice => [each, AUTHORITIES.get(each) ?? each]);
  const fields = [
    !isReferral &&
      !visitor.onlyRegion &&
      field({
        name: "region",
        value: given.region,
        choices: ["", ...REGIONS],
        faulty: faulty.has("region"),
      }),
    authorities.length > 1 &&
      field({ name: "authority", value: given.authority, choices: authorities }),
    field({
      name: "file_number",
      value: given.fileNumber,
      required: isReferral,
      faulty: faulty.has("file_number"),
      hint: isReferral
        ? "That of the complaint which was referred, such as 05-25-01-0001-1"
        : "Leave it blank to take the region's next. One that you give has its own region and authority",
    }),
  ];
  return group("Number", html`<div class="fields roomy">${fields}</div>`);
}

export function addPage(sheet: Sheet, given: Omit<NewCase, "fields">): Page {
  const filling = fillingOf(sheet);
  const fields = [
    numbering(filling, sheet.visitor, given),
    fieldGroup("The matter", MATTER, filling, ["received"]),
    fieldGroup("Complainant", COMPLAINANT, filling),
    // CCRS 2-1b: an agency reports only when it has finished.
    sheet.form.number === AGENCY_REPORTS && progress(filling),
  ];
  return {
    title: "Add a case",
    trail: [CASES],
    content: formOf(sheet, fields, "Add the case", "/cases"),
  };
}

export function changePage(
  sheet: Sheet,
  { path, fileNumber, version }: OfCase,
  withheld: boolean,
): Page {
  const filling = fillingOf(sheet);
  const show = anchor(
    link(`${path}/change`, { complainant: "shown" }),
    "Open this form with them shown",
  );
  const fields = [
    hiddenFields({ version }),
    fieldGroup("The matter", MATTER, filling),
    withheld
      ? group("Complainant", html`<p>The details are withheld, and stay as they are. ${show}.</p>`)
      : fieldGroup("Complainant", COMPLAINANT, filling),
    progress(filling),
  ];
  return {
    title: `Change case ${fileNumber}`,
    trail: [CASES, [path, fileNumber]],
    content: formOf(sheet, fields, "Save the changes", path),
  };
}

export function closePage(sheet: Sheet, { path, fileNumber, version }: OfCase): Page {
  const fields = [
    hiddenFields({ version }),
    fieldGroup("Closing", CLOSING, fillingOf(sheet), ["closed", "closing_code"]),
  ];
  return {
    title: `Close case ${fileNumber}`,
    trail: [CASES, [path, fileNumber]],
    content: formOf(sheet, fields, "Close the case", path),
  };
}
