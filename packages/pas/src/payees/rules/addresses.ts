import type { Books } from "../../books/rules/contract.ts";
import type { Place } from "../../books/rules/records.ts";
import { masked } from "../../cards/entered.ts";
import { type FieldName, isSecret } from "../../cards/fields.ts";
import type { LineCode } from "../../cards/layouts.ts";
import { fieldsOfLines } from "../../input/address-edits.ts";
import { HEADQUARTERS } from "../../tables/offices.ts";

export type Address = Readonly<Partial<Record<FieldName, string>>>;

export interface NameAndAddress {
  readonly program: string;
  readonly project: string;
  /** The office that last changed it. */
  readonly office: string;
  readonly primary: Address;
  readonly secondary?: Address;
  /** The fields that were entered while the payee was another region's, each with that region. */
  readonly filedFor?: Address;
  /** The turn in which each field that says where money goes was last entered, where that was kept. */
  readonly enteredIn?: Readonly<Partial<Record<FieldName, number>>>;
  /** Under the two-person control: the cycle that first filed it, within which it is still being entered. */
  readonly begunIn?: number | null;
  /** What it becomes if a second person approves. With no `record`, it is deleted. */
  readonly proposed?: { readonly office: string; readonly record?: NameAndAddress };
}

export function addressKey(program: string, project: string): string {
  return `${project}|${program}`;
}

/**
 * An address may come before its project, so a region could name the payee of a project that later
 * opens elsewhere. What a region entered is therefore good only for its own projects.
 */
export function paysFor({ office, primary }: NameAndAddress): string | undefined {
  if (!hasLine(primary, "B") || !primary.address || !primary.city) return undefined;
  return office === HEADQUARTERS ? "" : primary.region;
}

/** The fields that say where money goes. */
export const STEERING = [
  "name",
  "address",
  "address_2",
  "city",
  "state",
  "zip",
  "routing",
  "bank_account",
  "account_type",
  "tin",
] as const;

/**
 * Money goes only where a project's own office, or Headquarters, said it should for that project's
 * region. Gives what a payment must wait for, to follow "until".
 */
export function whyNotPayable(
  payee: NameAndAddress | undefined,
  region: string,
): string | undefined {
  if (!payee || paysFor(payee) === undefined) return "it has a name and address again";
  if (payee.proposed) return "a second person decides on the change to its payee";
  const half = lacking(payee.primary);
  if (half) return `its bank details, which lack their ${half}, are completed or deleted`;
  if (payee.primary.region !== region)
    return `its name and address, which was filed for region ${payee.primary.region}, is filed for region ${region}`;
  const foreign = Object.entries(payee.filedFor ?? {}).filter(([, filed]) => filed !== region);
  if (!foreign[0]) return undefined;
  const fields = foreign.map(([field]) => field).join(", ");
  return `what was filed for region ${foreign[0][1]} is entered again or deleted: ${fields}`;
}

export function hasSamePayee({ addresses }: Books, a: Place, b: Place): boolean {
  const [one, other] = [a, b].map(
    ({ program, project }) => addresses.get(addressKey(program, project))?.primary,
  );
  return one !== undefined && STEERING.every((field) => one[field] === other?.[field]);
}

export function hasLine(address: Address | undefined, line: LineCode): boolean {
  return fieldsOfLines([line]).some((field) => address?.[field] !== undefined);
}

/** The old beside the new, masked. Unless `fields` are named, those that say where money goes. */
export function describeChanges(
  before: Address,
  after: Address,
  fields: readonly FieldName[] = STEERING,
): string[] {
  const [was, is] = [withSecretsMasked(before), withSecretsMasked(after)];
  return fields
    .filter((field) => before[field] !== after[field])
    .map((field) => `${field}: ${was[field] ?? "(none)"} -> ${is[field] ?? "(none)"}`);
}

/** All that differs from one version of a record to the next, whether it is made or still waits. */
export function describeVersions(before?: NameAndAddress, after?: NameAndAddress): string {
  const wanted = after?.proposed ? after.proposed.record : after;
  const changes = (["primary", "secondary"] as const).flatMap((kind) => {
    const [was = {}, is = {}] = [before?.[kind], wanted?.[kind]];
    const lines = describeChanges(was, is, Object.keys({ ...was, ...is }) as FieldName[]);
    return kind === "primary" ? lines : lines.map((line) => `secondary ${line}`);
  });
  const said = changes.join("; ");
  if (after?.proposed) return `waits for a second person: ${said}`;
  if (!before) return `filed: ${said.replaceAll(": (none) -> ", ": ")}`;
  if (!after) return `deleted: ${said}`;
  return said || (before.proposed ? "the change that waited was dropped" : "nothing differs");
}

/** Half of a payee's bank details is a mistake, and never a request for a check. */
export function lacking({
  routing,
  bank_account,
}: Address): "routing" | "bank_account" | undefined {
  if (routing === undefined) return bank_account === undefined ? undefined : "routing";
  return bank_account === undefined ? "bank_account" : undefined;
}

export function withSecretsMasked(address: Address): Address {
  return Object.fromEntries(
    Object.entries(address).map(([field, value]) => [
      field,
      isSecret(field) ? masked(value) : value,
    ]),
  );
}

declare module "../../books/rules/contract.ts" {
  interface Subsidiary {
    /** By program and project: the region whose projects the payee may be paid for, or blank for any. */
    readonly payees: Map<string, string>;
    /** The project numbers that have been looked up for `payees`, whether or not they were found. */
    readonly payeesFetched: Set<string>;
    readonly addresses: Map<string, NameAndAddress>;
  }
  interface Changes {
    /** As they last stood, even if they are now gone from the books. */
    readonly addresses: Map<string, NameAndAddress>;
  }
}
