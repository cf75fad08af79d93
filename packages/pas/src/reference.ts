import { fieldsOf } from "@fundline/shared";
import { type FieldName, type FieldRule, FIELDS } from "./cards/fields.ts";
import {
  ADDRESS_LINES,
  BATCH_HEADER,
  CARD_LAYOUTS,
  type CardLayout,
  type Format,
  HEADER_LAYOUT,
} from "./cards/layouts.ts";
import { WITHOUT_EFFECT } from "./cards/without-effect.ts";
import { RULEBOOK } from "./subjects.ts";
import type { StandardTac } from "./tables/standard-tacs.ts";

const EVERY_FORMAT = ["program", "year", "area", "category_b", "amount", "date"] as const;

/** The fields whose columns Appendix 23 gives away in its messages. */
const FIXED_COLUMNS: Partial<Record<Format, readonly FieldName[]>> = {
  "2": [...EVERY_FORMAT, "allotment", "category_a", "amount_2"],
  "7": [...EVERY_FORMAT, "allotment", "project", "category_a", "federal", "amount_2", "schedule"],
  "8": [...EVERY_FORMAT, "allotment", "project", "amount_2"],
  "14": [...EVERY_FORMAT, "project", "category_a", "letter_of_credit", "schedule"],
};

function card(name: string, tacs: string[], layout: CardLayout, fixed: readonly FieldName[] = []) {
  const fields = fieldsOf(layout)
    .toSorted(([, a], [, b]) => a.first - b.first)
    .map(([field, place]) => {
      const edit: FieldRule = FIELDS[field];
      return { field, place, edit, fixed: fixed.includes(field) };
    });
  return { name, tacs, fields };
}

/** What the manual says of PAS beyond what every system declares. */
export function pasReference() {
  const tacs: readonly StandardTac[] = RULEBOOK.tacs;
  const cards = (Object.keys(CARD_LAYOUTS) as Format[]).flatMap((format) => {
    const users = tacs.filter((tac) => tac.format === format).map(({ tac }) => tac);
    if (format !== "address")
      return card(`Format ${format}`, users, CARD_LAYOUTS[format], FIXED_COLUMNS[format]);
    return Object.entries(ADDRESS_LINES).map(([line, layout]) =>
      card(`Format address, line ${line}`, users, layout),
    );
  });
  return {
    tacs: tacs.toSorted((a, b) => Number(a.tac) - Number(b.tac)),
    header: card("Batch header", [BATCH_HEADER], HEADER_LAYOUT),
    cards,
    withoutEffect: Object.keys(WITHOUT_EFFECT),
  };
}
