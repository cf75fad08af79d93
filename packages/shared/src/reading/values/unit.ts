// What a title, a heading or a cell's format says of the unit that amounts are in.

/** The ways to say dollars, in lower case. */
const DOLLARS = String.raw`(?:(?:\bu\.? ?s\.? ?)?(?:dollars?\b|\$(?: ?us\b)?)|\busd\b)`;

const SCALE = String.raw`(?:hundred|thousand|million|billion)`;
const SHORT_SCALE = String.raw`(?:k|m|mm|mn|mil|mio|bn?|thou|thous|tsd|ths)\b`;
const ZEROS = String.raw`(?:1,?)?000(?:,?000)*(?:['’]?s)?(?![\d\p{L}]|[.,]\d)`;
const NO_FIGURE_BEFORE = String.raw`(?<!(?:\d|\b(?:a|one|two|three|four|five|six|seven|eight|nine|ten|\p{L}+ty|\p{L}+teen|hundred))[ -]?)`;

/** "Thousand Oaks", "$5 million" and "thousands of families" say nothing of the unit. */
const SCALED = new RegExp(
  [
    String.raw`\bin (?:\p{L}+ of )?${SCALE}s\b(?! of (?!${DOLLARS}))`,
    String.raw`\b${SCALE}s(?! ?\p{L})`,
    String.raw`${NO_FIGURE_BEFORE}\b${SCALE}s? (?:of )?${DOLLARS}`,
    String.raw`(?:[(\[:]|\bin) ?${SCALE}(?! ?\p{L})`,
    String.raw`${DOLLARS}[ ,(]*(?:in )?(?:${SCALE}s?\b|${SHORT_SCALE})`,
    String.raw`(?<![\d\p{L}])(?<!\d )(?:k|m|mm|mn) ?(?:\$(?! ?\d)|usd\b)`,
    String.raw`(?:\bin |[x×] ?)(?:${DOLLARS} ?)?['’]?${ZEROS}`,
    String.raw`(?:${DOLLARS} ?|[(\[]|(?<!\d)['’])(?=000)${ZEROS}`,
    String.raw`(?<![\d,])(?:1,?)?000(?:,000)*(?:['’]?s\b| omitted)`,
    String.raw`\bin (?:cents|pennies|k)\b|\((?:cents|k)\)`,
  ].join("|"),
  "u",
);

const NATIONS =
  "canadian|australian|new zealand|hong kong|singapore|taiwan|jamaican|east caribbean";
const MONEYS = "euro|pound|peso|yen|yuan|renminbi|franc|rupee|ruble|rouble|krona|kronor|kroner";
const FOREIGN = new RegExp(
  [
    String.raw`(?!\$)\p{Sc}`,
    String.raw`\b(?:${NATIONS}) (?:dollar|\$)`,
    String.raw`\b(?:c|ca|can|cdn|a|au|nz|hk|s|r|mx|nt)\$`,
    String.raw`(?:\bin |\bof |[(\[]|currency\W*)(?:(?:british|swiss|mexican|japanese|indian) )?(?:${MONEYS})s?(?! ?\p{L})`,
    String.raw`\b(?:euros|pesos|francs|rupees|pounds? sterling)\b|\beuro$`,
    String.raw`\b[km]?(?:eur|gbp|jpy|chf|cny|mxn|inr)\b`,
    String.raw`\b(?:cad|aud|nzd|hkd|sgd|sek|nok|dkk|pln|brl|zar|krw|rmb)(?! ?[\p{L}\d-])`,
  ].join("|"),
  "u",
);

/** Currencies' codes that a title in capitals may use as words. */
const WORDS = /^(?:USD|ALL|BOB|CUP|GEL|MAD|MOP|PEN|SOS|TOP|TRY)$/;

const LONGEST_PHRASE = 2000;

export const NOT_DOLLARS = "a currency other than US dollars";
export const NOT_UNITS = "thousands or another multiple of a dollar";

/** The unit that a phrase gives to amounts, unless it is dollars or it gives none. */
export function otherUnitIn(phrase: string): string | undefined {
  const written = phrase.slice(0, LONGEST_PHRASE).normalize("NFKC").replace(/\s+/g, " ").trim();
  const words = written.toLowerCase().replace(/\bnot (?:in )?\p{L}+/gu, "");
  const coded = [...written.matchAll(/\b(?:in|In|IN|[Cc]urrency|CURRENCY)\W+([A-Z]{3})\b/g)].some(
    ([, code = ""]) => !WORDS.test(code) && Intl.supportedValuesOf("currency").includes(code),
  );
  if (coded || FOREIGN.test(words)) return NOT_DOLLARS;
  return SCALED.test(words) ? NOT_UNITS : undefined;
}

const SAYS_DOLLARS = new RegExp(String.raw`${DOLLARS}|\b(?:in|whole|actual|and cents|only)\b`, "g");

/** Whether what stands beside a figure, or after a column's name, leaves it in plain dollars. */
export function saysDollarsAtMost(label: string): boolean {
  return !/[\p{L}\p{N}\p{Sc}%‰]/u.test(label.toLowerCase().replace(SAYS_DOLLARS, ""));
}
