import { FUND, PAYMENT_CARD, type StandardTac, USUAL_FIELDS } from "../tables/standard-tacs.ts";

const letter = { format: "14", required: `${FUND} region area project letter_of_credit` } as const;

// prettier-ignore
export const LETTER_TACS = [
  { ...letter, tac: "276", title: "Letter of credit authorized", rule: "authorize-letter", suffixes: "R F", optional: USUAL_FIELDS, handbook: "number", words: { "letter of credit": "" } },
  { ...letter, tac: "376", title: "Letter of credit drawdown", rule: "draw", suffixes: "R", required: `${letter.required} document`, optional: `${USUAL_FIELDS} schedule`, postings: PAYMENT_CARD.postings, words: { draw: "" } },
] as const satisfies readonly StandardTac[];
