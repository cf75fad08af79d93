import type { Books } from "../../books/rules/contract.ts";
import type { Code, Finding } from "../../cards/findings.ts";
import {
  cleared,
  contentOf,
  fieldsOfLines,
  isSecondary,
  linesOf,
} from "../../input/address-edits.ts";
import type { Transaction } from "../../input/transaction.ts";
import { HEADQUARTERS } from "../../tables/offices.ts";
import type { Tables } from "../../tables/tables.ts";
import {
  type Address,
  addressKey,
  hasLine,
  lacking,
  type NameAndAddress,
  paysFor,
  STEERING,
} from "./addresses.ts";

// TACs 701 to 703: adding, changing and deleting a name and address.

type Outcome =
  | { readonly refusal: Finding }
  | { readonly refusal?: undefined; readonly address: Address | undefined };

const refused = (code: Code, detail?: string): Outcome => ({
  refusal: { code, field: "project", detail },
});

/** Applies an add, change or delete that has passed its edits, or says why it cannot. */
export function decideAddress(t: Transaction, books: Books): Finding[] {
  const { program = "", project = "" } = t.values;
  const key = addressKey(program, project);
  const standing = books.addresses.get(key);
  const record = standing?.proposed ? standing.proposed.record : standing;
  const office = t.office?.code ?? "";
  if (
    office !== HEADQUARTERS &&
    [standing, record].some((each) => each && each.primary.region !== t.office?.region)
  ) {
    return [{ code: "140", field: "project", detail: "its name and address is another region's" }];
  }

  const rule =
    t.tac.rule === "add-address" ? add : t.tac.rule === "change-address" ? change : remove;
  const outcome = rule(t, record, isSecondary(t) ? record?.secondary : record?.primary);
  if (outcome.refusal) return [outcome.refusal];
  const findings = outcome.address ? contradictions(outcome.address, books.tables) : [];
  if (findings.length > 0) return findings;

  const primary = isSecondary(t) ? record?.primary : outcome.address;
  const secondary = isSecondary(t) ? outcome.address : record?.secondary;
  const changed = {
    program,
    project,
    office,
    primary: primary ?? {},
    secondary,
    ...filedFor(t, record, primary),
    ...enteredIn(t, record, books),
    ...(books.tables.agency.controls.has("two-person") && {
      begunIn: standing ? standing.begunIn : books.cycleId,
    }),
  };
  if (standing && needsSecondPerson(standing, changed.primary, books)) {
    const waiting = { ...standing, proposed: { office, record: primary && changed } };
    books.addresses.set(key, waiting);
    books.changes.addresses.set(key, waiting);
    return [{ code: "PAYEE-WAITS" }];
  }
  const payable = paysFor(changed);
  if (primary) books.addresses.set(key, changed);
  else books.addresses.delete(key);
  if (payable === undefined) books.payees.delete(key);
  else books.payees.set(key, payable);
  books.changes.addresses.set(key, changed);
  return [];
}

function needsSecondPerson(standing: NameAndAddress, after: Address, books: Books): boolean {
  if (standing.proposed) return true;
  return (
    books.tables.agency.controls.has("two-person") &&
    standing.begunIn !== books.cycleId &&
    paysFor(standing) !== undefined &&
    STEERING.some((field) => standing.primary[field] !== after[field])
  );
}

/** Editing one field vouches for no other: what a transaction leaves alone stays with the region that it was filed for. */
function filedFor(t: Transaction, before: NameAndAddress | undefined, after: Address | undefined) {
  if (!before || !after) return undefined;
  const entered = isSecondary(t) ? {} : given(t);
  const foreign = STEERING.flatMap((field) => {
    const region = before.filedFor?.[field] ?? before.primary.region;
    return after[field] !== undefined && !(field in entered) && region !== after.region
      ? [[field, region]]
      : [];
  });
  return foreign.length > 0 ? { filedFor: Object.fromEntries(foreign) as Address } : undefined;
}

function enteredIn(t: Transaction, before: NameAndAddress | undefined, { turn }: Books) {
  if (turn === undefined) return undefined;
  const turns = { ...before?.enteredIn };
  const entered = isSecondary(t) || t.tac.rule === "delete-address" ? {} : given(t);
  for (const field of STEERING) if (field in entered) turns[field] = turn;
  return { enteredIn: turns };
}

function given(t: Transaction): Address {
  const fields = contentOf(t).filter((field) => t.values[field] !== undefined);
  return Object.fromEntries(fields.map((field) => [field, t.values[field]]));
}

/** Lines go in from A: B needs A, and C to E and any secondary address need the primary's A and B. */
function add(
  t: Transaction,
  record: NameAndAddress | undefined,
  address: Address | undefined,
): Outcome {
  const [first = "A"] = linesOf(t);
  if (hasLine(address, first)) return refused("133", "change it with TAC 702");
  if ((isSecondary(t) || first !== "A") && !record) return refused("110");
  if ((isSecondary(t) || first > "B") && !hasLine(record?.primary, "B")) return refused("111");
  if (first !== "A" && !address) return refused("136", "the secondary address has no line A");
  return { address: { ...address, ...given(t) } };
}

function change(
  t: Transaction,
  _record: NameAndAddress | undefined,
  address: Address | undefined,
): Outcome {
  if (!address) return refused("136");
  const changes = given(t);
  const blanked = cleared(t);
  if (Object.keys(changes).length + blanked.length === 0)
    return refused("138", "it gives no new value");
  return { address: without({ ...address, ...changes }, blanked) };
}

/** Deleting line A deletes the whole address. */
function remove(
  t: Transaction,
  record: NameAndAddress | undefined,
  address: Address | undefined,
): Outcome {
  const [first = "A"] = linesOf(t);
  if (!address || !hasLine(address, first)) return refused("136");
  if (first === "B" && !isSecondary(t))
    return refused("112", "line B can be changed, or deleted with line A");
  if (first === "A")
    return !isSecondary(t) && record?.secondary ? refused("139") : { address: undefined };
  return { address: without(address, fieldsOfLines([first])) };
}

function without(address: Address, gone: readonly string[]): Address {
  return Object.fromEntries(Object.entries(address).filter(([field]) => !gone.includes(field)));
}

/** The edits that span fields, made on the address as it would stand. */
function contradictions(address: Address, tables: Tables): Finding[] {
  const findings: Finding[] = [];
  const half = lacking(address);
  if (half)
    findings.push({
      code: half === "routing" ? "128" : "132",
      field: half,
      detail: "a routing number and an account are given together, or not at all",
    });
  if (address.tin_kind && !address.tin)
    findings.push({ code: "MISSING", field: "tin", detail: "tin_kind is given" });
  if (address.officer_title && !address.officer)
    findings.push({ code: "137", field: "officer_title", detail: "it needs the officer's name" });
  if (!address.locality || tables.localities.size === 0) return findings;

  const namesakes = tables.localities.get(address.locality);
  const locality = namesakes?.find(({ state }) => state === address.state);
  if (!locality)
    return [
      ...findings,
      { code: namesakes ? "277" : "272", field: "locality", found: address.locality },
    ];
  for (const [field, code] of [
    ["county", "134"],
    ["smsa", "134"],
    ["district", "127"],
  ] as const) {
    const [found, expected] = [address[field], locality[field]];
    if (found && expected && found !== expected)
      findings.push({ code, field, found, expected: `${expected}, as on the locality file` });
  }
  return findings;
}
