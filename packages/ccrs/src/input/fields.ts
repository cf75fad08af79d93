// The HUD-930 and 948 forms could not be found. These fields are what the chapter's reports need.

export interface Field {
  readonly kind: "date" | "code" | "word" | "text" | "amount";
  readonly about: string;
  /** The most characters that it holds; for an amount, the most whole-dollar digits. */
  readonly length: number;
  readonly values?: readonly string[];
  /** It may hold any number of its values. */
  readonly several?: boolean;
  /** It says who the complainant is, so it is shown only to someone who asks for it. */
  readonly confidential?: boolean;
}

const STATES = `AK AL AR AS AZ CA CO CT DC DE FL FM GA GU HI IA ID IL IN KS KY LA MA MD ME MH MI MN MO
  MP MS MT NC ND NE NH NJ NM NV NY OH OK OR PA PR PW RI SC SD TN TX UT VA VI VT WA WI WV WY`;

const date = (about: string): Field => ({ kind: "date", about, length: 6 });

const text = (about: string, length: number): Field => ({ kind: "text", about, length });

const confidential = (about: string, length: number): Field => ({
  ...text(about, length),
  confidential: true,
});

function word(about: string, list: string): Field {
  const values = list.split(" ");
  return { kind: "word", about, values, length: Math.max(...values.map(({ length }) => length)) };
}

const words = (about: string, list: string): Field => ({ ...word(about, list), several: true });

export const FIELDS = {
  received: date(
    "The complaint was received, or the review opened. On a 948, the agency received it",
  ),
  closed: date("The case was closed"),
  closing_code: { kind: "code", about: "From the `closing-codes` table", length: 2 },
  respondent: text("Who is complained of or reviewed", 80),
  activity: word("What the case is; a complaint if blank", "complaint review"),
  state: { kind: "code", about: "The postal code", length: 2, values: STATES.split(/\s+/) },
  city: text("Where the matter arose", 40),
  complainant: confidential("Who complained", 80),
  complainant_address: confidential("The complainant's address", 120),
  complainant_phone: confidential("The complainant's telephone number", 24),
  basis: words(
    "The grounds of the alleged discrimination",
    "race color religion sex national-origin handicap familial-status age other",
  ),
  issue: words(
    "The practices alleged",
    "sale rental terms advertising financing brokerage blockbusting services employment contracting other",
  ),
  program: { kind: "code", about: "The HUD program concerned", length: 10 },
  investigation_started: date("The investigation began"),
  investigation_completed: date("The investigation ended"),
  investigation_result: word("What it found", "violation no-violation"),
  conciliation_started: date("Conciliation or negotiation began"),
  conciliation_completed: date("Conciliation or negotiation ended"),
  conciliation_result: word("How it ended", "successful unsuccessful"),
  compensation: { kind: "amount", about: "Compensation awarded, in dollars", length: 7 },
  referred: date("The complaint was referred to a state or local agency"),
  agency: text("The state or local agency", 80),
} as const satisfies Record<string, Field>;

export type FieldName = keyof typeof FIELDS;

export const FIELD_NAMES = Object.keys(FIELDS) as FieldName[];

/** A case's data. What is valid has one spelling, and what is not is as it was entered. */
export type Fields = Readonly<Partial<Record<FieldName, string>>>;

export const fieldNamed = (name: FieldName): Field => FIELDS[name];

/** A list's values in the field's own order, however they were parted. Undefined unless all are the field's. */
export function wordsIn({ values = [] }: Field, text: string): string[] | undefined {
  const parts = text
    .toLowerCase()
    .split(/[\s_,;/&+|-]+/)
    .filter((part) => part !== "" && part !== "and");
  const given = new Set<string>();
  for (let at = 0; at < parts.length; at++) {
    const pair = `${parts[at]}-${parts[at + 1]}`;
    const isOneWord = values.includes(pair);
    given.add(isOneWord ? pair : (parts[at] ?? ""));
    if (isOneWord) at++;
  }
  const known = values.filter((value) => given.has(value));
  return known.length > 0 && known.length === given.size ? known : undefined;
}

export const fieldsOfKind = (kind: Field["kind"]) =>
  FIELD_NAMES.filter((name) => FIELDS[name].kind === kind);

export const OPEN_FIELDS = FIELD_NAMES.filter((name) => !fieldNamed(name).confidential);

const CONFIDENTIAL_FIELDS = FIELD_NAMES.filter((name) => fieldNamed(name).confidential);

/** The fields with each of the complainant's details shown only to be there. */
export function withheld(fields: Fields): Fields {
  const held = CONFIDENTIAL_FIELDS.filter((name) => fields[name]);
  if (held.length === 0) return fields;
  return { ...fields, ...Object.fromEntries(held.map((name) => [name, "(withheld)"])) };
}
