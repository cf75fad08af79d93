import type { Place } from "../../books/rules/records.ts";
import { type FieldName, isSecret } from "../../cards/fields.ts";
import {
  type Address,
  addressKey,
  type NameAndAddress,
  withSecretsMasked,
} from "../../payees/rules/addresses.ts";
import { HEADQUARTERS } from "../../tables/offices.ts";
import type { Tables } from "../../tables/tables.ts";
import { type Answers, type Form, type Plan, type Question, refusal, type Step } from "./form.ts";
import type { Grant } from "./grant.ts";

const [PAYEE, BANK, NUMBERS] = ["Payee", "Bank, unless it is paid by check", "Identifiers"];

const FIELDS = [
  ["name", PAYEE, "Payee's name", "As it is to stand on the payment."],
  ["address", PAYEE, "Street address", ""],
  ["address_2", PAYEE, "Second address line", ""],
  ["city", PAYEE, "City", ""],
  ["state", PAYEE, "State", ""],
  ["zip", PAYEE, "ZIP code", "Five or nine digits."],
  ["routing", BANK, "Routing number", "Nine digits. With none, the payee gets a check."],
  ["bank_account", BANK, "Account number", "With any leading zeros."],
  ["account_type", BANK, "Kind of account", "Checking, unless you choose."],
  ["uei", NUMBERS, "Unique entity ID (UEI)", "Twelve characters, from SAM.gov."],
  ["tin", NUMBERS, "Taxpayer number (TIN)", "Nine digits. Treasury wants it with each payment."],
  ["tin_kind", NUMBERS, "Kind of taxpayer number", "An EIN, unless you choose."],
] as const;

const NEEDED: readonly FieldName[] = ["name", "address", "city", "state", "zip"];

/** They go with the state, and no form asks for them. */
const LOCAL = ["locality", "county", "smsa", "district"] as const;

function choicesOf(name: FieldName, { states }: Tables, held = ""): Question["choices"] {
  const choices: Partial<Record<FieldName, Record<string, string>>> = {
    state: Object.fromEntries(states),
    account_type: { C: "Checking", S: "Savings" },
    tin_kind: { EIN: "EIN", SSN: "SSN", ITIN: "ITIN" },
  };
  const own = choices[name];
  return own && Object.entries({ ...(held && { [held]: held }), ...own });
}

export function payeeQuestions(tables: Tables, held: Address, isNeeded: boolean): Question[] {
  const shown = withSecretsMasked(held);
  return FIELDS.map(([name, group, label, hint]) => {
    const choices = choicesOf(name, tables, held[name]);
    const isKept = isSecret(name) && held[name] !== undefined;
    return {
      name,
      label,
      group,
      hint: isKept ? `Leave it blank to keep ${shown[name]}.` : hint || undefined,
      kind: choices ? "choice" : "text",
      choices,
      required: isNeeded && NEEDED.includes(name),
      value: isSecret(name) ? undefined : held[name],
    };
  });
}

export function describePayee({ name, address, city, state, bank_account }: Address): string {
  return bank_account
    ? `${name}, by transfer to the account ending ${bank_account.slice(-4)}`
    : `${name}, by check to ${address}, ${city}, ${state}`;
}

const addressIn = (answers: Answers): Address =>
  Object.fromEntries(FIELDS.flatMap(([name]) => (answers[name] ? [[name, answers[name]]] : [])));

/** Nothing, if the answers name no payee. */
export function filing(place: Place, answers: Answers): Step[] {
  const cells = addressIn(answers);
  if (Object.keys(cells).length === 0) return [];
  return [{ says: `File the payee: ${describePayee(cells)}`, rule: "add-address", place, cells }];
}

/** Editing one field vouches for no other, so what was filed for another region is asked for again. */
function vouchedFor({ primary, filedFor = {} }: NameAndAddress, region: string): Address {
  return Object.fromEntries(
    Object.entries(primary).filter(
      ([name]) => (filedFor[name as FieldName] ?? primary.region) === region,
    ),
  );
}

function changing(
  place: Place,
  { primary }: NameAndAddress,
  held: Address,
  answers: Answers,
): Plan {
  const given = addressIn(answers);
  if (given.routing && given.routing !== held.routing && !given.bank_account)
    return refusal("bank_account", "Give the account number at that bank.");
  const isByCheck = !given.routing && !given.bank_account;
  const wanted: Address = {
    tin: held.tin,
    bank_account: held.bank_account,
    ...given,
    ...(isByCheck && { bank_account: undefined, account_type: undefined }),
  };
  const changed = FIELDS.filter(([name]) => wanted[name] && wanted[name] !== held[name]);
  const cleared = FIELDS.filter(([name]) => !wanted[name] && primary[name]);
  if (changed.length + cleared.length === 0) return refusal(undefined, "Nothing has been changed.");

  const clear = [
    ...cleared.map(([name]) => name),
    ...LOCAL.filter((name) => primary[name] && wanted.state !== primary.state),
  ];
  const cells = {
    ...Object.fromEntries(changed.map(([name]) => [name, wanted[name]])),
    ...(primary.region !== place.region && { region: place.region, area: place.area }),
    clear: clear.join(" "),
  };
  const [was, is] = [withSecretsMasked(primary), withSecretsMasked(addressIn(wanted))];
  const says = `Change the payee to ${describePayee(wanted)}`;
  return {
    steps: [{ says, rule: "change-address", place, cells }],
    notes: [...changed, ...cleared].map(
      ([name, , label]) => `${label}: from ${was[name] ?? "none"} to ${is[name] ?? "none"}.`,
    ),
  };
}

export function payee({ project: { place }, office, books }: Grant): Form {
  const standing = books.addresses.get(addressKey(place.program, place.project));
  const held = standing ? vouchedFor(standing, place.region) : {};
  const isForeign = standing !== undefined && standing.primary.region !== place.region;
  return {
    title: standing ? "Change the payee" : "Name the payee",
    about: `Whom this grant pays, in every fund of program ${place.program}. Payments that are still due go there too.`,
    barred:
      isForeign && office.code !== HEADQUARTERS
        ? "Another region filed a payee under this number. Only Headquarters can change it."
        : !!standing?.proposed &&
          "A change to this payee waits for a second person. It must be decided first.",
    questions: payeeQuestions(books.tables, held, true),
    watched: [],
    plan: (answers) =>
      standing ? changing(place, standing, held, answers) : { steps: filing(place, answers) },
  };
}
