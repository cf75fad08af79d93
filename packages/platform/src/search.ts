import { storable } from "@fundline/shared";

const MOST_WORDS = 12;

/** What someone typed, as words. A comma parts them too, unless it is within a number. */
export function searchWords(typed: string): string[] {
  const words = storable(typed).split(/[\s;]+|(?<!\d),|,(?!\d)/);
  return [...new Set(words.filter((word) => /[\p{L}\p{N}]/u.test(word)))].slice(0, MOST_WORDS);
}

/**
 * SQL for whether `folded`, a result of `pipeline.folded`, holds a word, which is added to `values`.
 * "Winston-Salem" must also find "Winston Salem", but "homes" not "Home Services".
 */
export function holdsWord(folded: string, word: string, values: unknown[]): string {
  const isCompound = /[\p{L}\p{N}]\p{M}*\p{P}+[\p{L}\p{N}]/u.test(word);
  const within = isCompound ? `replace(${folded}, ' ', '')` : folded;
  return `strpos(${within}, pipeline.folded($${values.push(word)})) > 0`;
}
