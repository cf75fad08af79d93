/** An amount of money, always whole cents. */
export type Cents = bigint;

/** `-1234.50`: the form of exports, JSON and CSV. */
export function plainAmount(cents: Cents): string {
  const digits = magnitude(cents).toString().padStart(3, "0");
  return `${cents < 0n ? "-" : ""}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

/** `-1,234.50`: the form of a report's column. */
export function groupedAmount(cents: Cents): string {
  const plain = plainAmount(cents);
  const firstDigit = cents < 0n ? 1 : 0;
  let cut = plain.length - 6;
  if (cut <= firstDigit) return plain;
  let grouped = plain.slice(cut);
  for (; cut - 3 > firstDigit; cut -= 3) grouped = `${plain.slice(cut - 3, cut)},${grouped}`;
  return `${plain.slice(0, cut)},${grouped}`;
}

/** `-$1,234.50`: the form of a sentence. */
export function dollars(cents: Cents): string {
  return `${cents < 0n ? "-" : ""}$${groupedAmount(magnitude(cents))}`;
}

export function magnitude(cents: Cents): Cents {
  return cents < 0n ? -cents : cents;
}

export function lesser(a: Cents, b: Cents): Cents {
  return a < b ? a : b;
}

export function greater(a: Cents, b: Cents): Cents {
  return a > b ? a : b;
}

export function sum(amounts: Iterable<Cents>): Cents {
  let total = 0n;
  for (const amount of amounts) total += amount;
  return total;
}
