// A Treasury account symbol: the seven parts that together identify a fund.

export interface AccountSymbol {
  /** The agency that spends another's money, or blank. */
  readonly allocation: string;
  readonly agency: string;
  /** Both blank for a fund with no years. As they are read, they may lack their first digits. */
  readonly firstYear: string;
  readonly lastYear: string;
  /** `X` for no-year money, `M` for a merged account, and otherwise blank. */
  readonly availability: string;
  readonly main: string;
  readonly sub: string;
}

const AGENCIES = String.raw`(?:(?<allocation>\d{2,3})-)?(?<agency>\d{2,3})`;
const YEARS = (digits: string) =>
  String.raw`(?:(?<availability>[XM])|(?:(?<firstYear>${digits})[/-])?(?<lastYear>${digits}))`;
const MAIN = String.raw`(?<main>\d{4})`;
const SUB = String.raw`(?:[-.](?<sub>\d{1,3}))?`;

const SPELLINGS = [
  // OMB's: 86-0162 17/19, 86-0162 /17, 86-0162 /X.
  String.raw`${AGENCIES}-${MAIN}${SUB}(?: ?/| )${YEARS(String.raw`\d\d|\d{4}`)}`,
  // USAspending's: 086-2017/2019-0162-000, 086-X-0162-000.
  String.raw`${AGENCIES}[- ]${YEARS(String.raw`(?:19|2\d)\d\d`)}[- ]${MAIN}(?:[- .](?<sub>\d{3}))?`,
  // The same run together, as in Treasury's own files: 086X0162000, 086201720190162000.
  String.raw`(?<allocation>\d{3})?(?<agency>\d{3})(?:(?<availability>X)|(?<firstYear>\d{4})/?(?<lastYear>\d{4}))${MAIN}(?<sub>\d{3})`,
  // Treasury's old one: 8670162, 867/90162, 86X0162.
  String.raw`(?:(?<allocation>\d\d)-)?(?<agency>\d\d)(?<gap>[- ]?)${YEARS(String.raw`\d`)}\k<gap>${MAIN}${SUB}`,
].map((spelling) => new RegExp(`^${spelling}$`));

export const SYMBOL_EXPECTED =
  "a Treasury account symbol, such as 086-2017/2019-0162-000, 86-0162 17/19 or 86X0162";

export function readSymbol(text: string): AccountSymbol | undefined {
  const spelt = text
    .trim()
    .toUpperCase()
    .replace(/[\u2010-\u2015]/g, "-")
    .replace(/\s+/g, " ");
  for (const spelling of SPELLINGS) {
    const parts = spelling.exec(spelt)?.groups;
    if (!parts) continue;
    const {
      allocation,
      agency = "",
      lastYear = "",
      availability = "",
      main = "",
      sub = "",
    } = parts;
    return {
      allocation: allocation?.padStart(3, "0") ?? "",
      agency: agency.padStart(3, "0"),
      firstYear: parts.firstYear ?? lastYear,
      lastYear,
      availability,
      main,
      sub: sub.padStart(3, "0"),
    };
  }
  return undefined;
}

/** In USAspending's spelling. */
export function spellSymbol(symbol: AccountSymbol): string {
  const { allocation, agency, firstYear, lastYear, availability, main, sub } = symbol;
  const years = availability || `${firstYear}/${lastYear}`;
  return [allocation, agency, years, main, sub].filter(Boolean).join("-");
}

/** Whether what was read could be this symbol, whose years are whole. */
export function fits(read: AccountSymbol, whole: AccountSymbol): boolean {
  return (
    read.allocation === whole.allocation &&
    read.agency === whole.agency &&
    read.availability === whole.availability &&
    read.main === whole.main &&
    read.sub === whole.sub &&
    whole.firstYear.endsWith(read.firstYear) &&
    whole.lastYear.endsWith(read.lastYear)
  );
}

/** Fills in the years: the first is the latest that fits up to `latest`, and the last the next that fits. */
export function withWholeYears(read: AccountSymbol, latest: number): AccountSymbol {
  if (read.availability) return read;
  const span = ({ length }: string) => 10 ** length;
  const back = (year: number, digits: string) =>
    (((year - Number(digits)) % span(digits)) + span(digits)) % span(digits);
  const { firstYear, lastYear } = read;
  const first = firstYear.length === 4 ? Number(firstYear) : latest - back(latest, firstYear);
  const last =
    lastYear.length === 4
      ? Number(lastYear)
      : first + ((span(lastYear) - back(first, lastYear)) % span(lastYear));
  return { ...read, firstYear: `${first}`, lastYear: `${last}` };
}
