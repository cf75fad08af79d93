const WEIGHTS = [3, 7, 1];

/** A bank's nine-digit ABA routing number, with its check digit right. */
export function isRoutingNumber(text: string): boolean {
  if (!/^\d{9}$/.test(text) || Number(text) === 0) return false;
  return (
    [...text].reduce((total, digit, at) => total + Number(digit) * (WEIGHTS[at % 3] ?? 0), 0) %
      10 ===
    0
  );
}
