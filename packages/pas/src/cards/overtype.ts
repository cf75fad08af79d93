import { type Day, FieldOverflow, plainAmount, punch, type Reading, text } from "@fundline/shared";
import { cutCard, DECIMAL_COMMA, type Entered, readFields } from "./entered.ts";
import { FIELDS, isFieldName } from "./fields.ts";
import { CARD_KEY, CARD_WIDTH, type CardLayout } from "./layouts.ts";

/** A field, or on a card a run of columns such as `74-79`, and what it is to hold. Blank clears it. */
export type FieldChange = readonly [field: string, value: string];

const FIRST_EIGHT =
  "the first eight columns cannot change; delete the transaction and enter it again";

/** Changes one field of a card or row. The value is written as people write it: `950.00`, `9/30/2025`. */
export function overtype(
  asEntered: Entered,
  layout: CardLayout,
  [name, typed]: FieldChange,
  today: Day,
): Reading<Entered> {
  const entered = cutCard(asEntered) ?? asEntered;
  const field = name.toLowerCase();
  if (Object.hasOwn(CARD_KEY, field)) return { problem: FIRST_EIGHT };
  if (/[\p{Cc}\p{Cs}]/u.test(typed)) return { problem: "the value holds a control character" };
  if (typeof entered === "string" && /[\u{10000}-\u{10FFFF}]/u.test(typed))
    return { problem: "the value holds a character that does not fit one column of a card" };
  try {
    const [, first, last = first] = /^(\d{1,4})(?:-(\d{1,4}))?$/.exec(field) ?? [];
    if (first) return overtypeColumns(entered, Number(first), Number(last), typed);
    if (!isFieldName(field)) return { problem: `there is no field "${name}"` };

    const { values, unreadable } = readFields(typed ? { [field]: typed } : {}, layout, today);
    if (unreadable[0])
      return { problem: `"${typed}" will not do for ${field}: ${unreadable[0].problem}` };
    const value = values[field];
    if (typeof entered === "string") {
      const place = layout[field];
      return place
        ? { value: punch(entered, field, place, value).trimEnd() }
        : { problem: `this card's format has no ${field}` };
    }
    const { [field]: _old, ...rest } = entered;
    if (value === undefined) return { value: rest };
    const plain =
      typeof value === "bigint" && FIELDS[field].kind === "amount" ? plainAmount(value) : undefined;
    return {
      value: {
        ...entered,
        [field]: plain?.replace(".", DECIMAL_COMMA in entered ? "," : ".") ?? String(value),
      },
    };
  } catch (error) {
    if (error instanceof FieldOverflow) return { problem: error.message };
    throw error;
  }
}

function overtypeColumns(
  entered: Entered,
  first: number,
  last: number,
  typed: string,
): Reading<Entered> {
  if (typeof entered !== "string")
    return { problem: "it came as a spreadsheet row, so name the field" };
  if (first <= 8) return { problem: FIRST_EIGHT };
  if (last < first || last > Math.max(CARD_WIDTH, entered.length))
    return { problem: `the card has no columns ${first}-${last}` };
  return { value: punch(entered, "the value", text(first, last), typed).trimEnd() };
}
