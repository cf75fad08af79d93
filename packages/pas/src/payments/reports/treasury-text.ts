import { type Agency, wrap } from "@fundline/shared";
import type { Address } from "../../payees/rules/addresses.ts";
import anyAscii from "any-ascii";

const NAME_WIDTH = 35;
const ADDRESS_WIDTH = 35;
const ADDRESS_LINES = 4;
const CITY_WIDTH = 27;

/** A payee as Treasury's file can carry it. */
export interface TreasuryPayee {
  readonly name: string;
  readonly lines: readonly string[];
  readonly city: string;
  /** What had to be cut to fit, which the Disbursement Schedule points out. */
  readonly shortened: readonly string[];
}

function printable(text = ""): string {
  return anyAscii(text)
    .replace(/[^!-~]+/g, " ")
    .trim();
}

/** One payee often has many payments. */
const known = {
  ach: new WeakMap<Address, TreasuryPayee>(),
  check: new WeakMap<Address, TreasuryPayee>(),
};

export function forTreasury(payee: Address, method: "ach" | "check"): TreasuryPayee {
  let fitted = known[method].get(payee);
  if (!fitted) known[method].set(payee, (fitted = fit(payee, method)));
  return fitted;
}

/** The rest of a long name goes on the first address line of a check. */
function fit(payee: Address, method: "ach" | "check"): TreasuryPayee {
  const [name = "", ...restOfName] = wrap(printable(payee.name), NAME_WIDTH);
  const street = [payee.address, payee.address_2]
    .map(printable)
    .filter(Boolean)
    .flatMap((line) => wrap(line, ADDRESS_WIDTH));
  const spare = method === "check" ? Math.max(ADDRESS_LINES - street.length, 0) : 0;
  const city = printable(payee.city);
  const cut = {
    name: restOfName.length > spare,
    address: method === "check" && street.length > ADDRESS_LINES,
    city: method === "check" && city.length > CITY_WIDTH,
  };
  return {
    name: method === "ach" ? printable(payee.name).slice(0, NAME_WIDTH) : name,
    lines: [...restOfName.slice(0, spare), ...street].slice(0, ADDRESS_LINES),
    city: city.slice(0, CITY_WIDTH),
    shortened: Object.entries(cut).flatMap(([part, wasCut]) => (wasCut ? [part] : [])),
  };
}

const SYSTEM_WIDTH = 40;

/** Treasury rejects a file that is not headed with the agency's name in its profile. */
export function inputSystemOf({ inputSystem, name }: Partial<Agency>): string {
  return inputSystem ?? (printable(name).toUpperCase().slice(0, SYSTEM_WIDTH) || "FUNDLINE");
}
