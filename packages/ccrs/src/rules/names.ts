const ABBREVIATIONS: ReadonlyMap<string, string> = new Map([
  ["INCORPORATED", "INC"],
  ["CORPORATION", "CORP"],
  ["COMPANY", "CO"],
  ["LIMITED", "LTD"],
  ["APARTMENTS", "APTS"],
  ["MANAGEMENT", "MGMT"],
]);

/**
 * What the spellings of one name have in common. No word but a leading "the" is dropped, since Oak
 * Realty Inc and Oak Realty LLC may be two firms.
 */
export function nameKey(name: string): string {
  const words = name
    .normalize("NFKD")
    .toUpperCase()
    .replace(/[\p{M}'\u2019]/gu, "")
    .replaceAll("&", " AND ")
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
  if (words.length > 1 && words[0] === "THE") words.shift();
  return words.map((word) => ABBREVIATIONS.get(word) ?? word).join("");
}
