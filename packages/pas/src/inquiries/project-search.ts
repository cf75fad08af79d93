import { holdsWord, searchWords } from "@fundline/platform";
import type { Cents } from "@fundline/shared";

const AMOUNT = /^[-(]?\$?(\d{1,15}|\d{1,3}(?:,\d{3}){1,4})(?:\.(\d\d?))?\)?$/;

function centsIn(word: string): Cents | undefined {
  const [, dollars, cents = ""] = AMOUNT.exec(word) ?? [];
  return dollars ? BigInt(dollars.replaceAll(",", "") + cents.padEnd(2, "0")) : undefined;
}

const asTyped = (word: string) =>
  word
    .toUpperCase()
    .replace(/^#/, "")
    .replace(/[-/. ]/g, "");

/**
 * A subquery of the projects in which every word is found: as part of the number, the name, the
 * FAIN, or the payee's name or UEI; or as the whole of an entry's batch, document, schedule or amount.
 * It reads the journal once, since an index for this would slow every posting.
 */
export function projectsMatching(typed: string, conditions: string, values: unknown[]): string {
  const words = searchWords(typed);
  const value = (given: unknown) => `$${values.push(given)}`;
  // A document number may have a space in it, so the whole is tried as one too.
  const terms = [...words, typed].map((word) => ({
    batch: word.toUpperCase(),
    number: /^0*([1-9A-Z][0-9A-Z]{0,29})$/.exec(asTyped(word))?.[1],
    cents: centsIn(word),
  }));
  const entryHas = (some: typeof terms) => {
    const each = (part: (term: (typeof terms)[number]) => unknown) =>
      value([...new Set(some.flatMap((term) => part(term) ?? []))]);
    const [numbers, spread] = [
      each(({ number }) => number),
      each(({ number }) => number && `%${[...number].join("%")}%`),
    ];
    // A number is compared less the marks and zeros that people add and leave out. `like` spares most rows that work.
    const has = (column: string) =>
      `(${column} like any(${spread}::text[]) and ltrim(translate(${column}, '-/. ', ''), '0') = any(${numbers}::text[]))`;
    return `batch = any(${each(({ batch }) => batch)}::text[]) or ${has("document")} or ${has("schedule")}
      or abs(amount) = any(${each(({ cents }) => cents)}::bigint[])`;
  };
  const found = words.map((word, at) => {
    const cents = terms[at]?.cents;
    const balance = cents
      ? `or ${value(cents)}::bigint in (reserved, obligated, contracted, disbursed)`
      : "";
    return `(${holdsWord("words", word, values)} or entered.word_${at} ${balance})`;
  });
  const schedules = value(terms.map(({ batch }) => asTyped(batch)));
  return `
    select p.* from (
      select p.*, pipeline.folded(own) || ' ' || coalesce(payee.words, '') as words
      from (select *, concat_ws(' ', project, facts->>'project_name', facts->>'fain') as own
            from pas.project where ${conditions} offset 0) p left join (
        select project as its_project, program as its_program, coalesce(pays_for, record->'primary'->>'region') as pays_for, words
        from pas.address where until_turn is null) payee
        on (its_project, its_program) = (project, program) and pays_for in ('', region)
      offset 0) p
    left join (
      select project, program, region, ${terms.map((term, at) => `bool_or(${entryHas([term])}) as word_${at}`).join(", ")}
      from (select project, program, region, batch, document, amount, schedule from pas.journal where ${entryHas(terms)}
            union all
            select distinct project, program, region, '', '', null::bigint, item.schedule from (select seq, schedule from pas.schedule_item where schedule = any(${schedules}::text[]) and schedule <> '') item
            join pas.journal using (seq)) entries
      group by project, program, region) entered using (project, program, region)
    where (${found.join(" and ") || "false"}) or entered.word_${words.length} or strpos(project, upper(${value(typed)})) > 0`;
}
