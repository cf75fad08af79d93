import { AUTHORITIES, type Field, FIELD_NAMES, fieldNamed, FORMS } from "@fundline/ccrs";
import { code, codes, page, table } from "./markdown.ts";

function holds({ kind, length, values, several }: Field): string {
  if (kind === "word") return `${several ? "Any of " : ""}${codes(values ?? [])}`;
  if (kind === "date") return "A date";
  return kind === "amount" ? `Up to ${length} digits, and cents` : `Up to ${length} characters`;
}

export function caseFormsPage(): string {
  return page(
    "Case forms",
    "The forms are those of HUD Handbook 8000.2, paragraph 2-1. Their fields are ours: we derived " +
      "them from what the reports need. [Cases](../cases.md) says how to send them.",
    table(
      ["Form", "Covers", "Authorities", "Listings"],
      FORMS.map(({ number, title, authorities, letter }) => [
        code(number),
        title,
        authorities.map((authority) => `${authority} ${AUTHORITIES.get(authority)}`).join(", "),
        code(`EO2A${letter}C`),
      ]),
    ),
    "## Fields",
    table(
      ["Column", "Meaning", "Holds", "Forms"],
      FIELD_NAMES.map((name) => {
        const field = fieldNamed(name);
        const forms = FORMS.filter(({ fields }) => fields.includes(name));
        return [
          code(name),
          field.confidential ? `${field.about} (confidential)` : field.about,
          holds(field),
          forms.length === FORMS.length ? "All" : forms.map(({ number }) => number).join(", "),
        ];
      }),
    ),
  );
}
