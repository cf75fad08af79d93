import { holdsWord, searchWords } from "@fundline/platform";
import type { Cents } from "@fundline/shared";

const AMOUNT = /^[-(]?\$?(\d{1,15}|\d{1,3}(?:,\d{3}){1,4})(?:\.(\d\d?))?\)?$/;

function centsIn(word: string): Cents | undefined {
  const [, dollars, cents = ""] = AMOUNT.exec(word) ?? [];
  return dollars ? BigInt(dollars.replaceAll(",", "") + cents.padEnd(2, "0")) : undefined;
}

/** What a word could be in an entry. Each row is tested only for that, which is most of a search's time. */
function readingsOf(word: string, value: (given: unknown) => string) {
  const bare = word.toUpperCase().replace(/^#|[-/. ]/g, "");
  // A document is compared less the marks and zeros that people add and leave out.
  const [, document] = /^0*([1-9A-Z][0-9A-Z]{0,29})$/.exec(bare) ?? [];
  const schedule = /^[PL][0-9A-Z]{2}\d{3}$/.test(bare) && value(bare);
  const cents = centsIn(word);
  const amount = cents !== undefined && `${value(cents)}::bigint`;
  const tests = [
    /^[0-9A-Z]{3}$/.test(bare) && `batch = ${value(bare)}`,
    document &&
      `(document like ${value(`%${[...document].join("%")}%`)} and ltrim(translate(document, '-/. ', ''), '0') = ${value(document)})`,
    schedule && `schedule = ${schedule}`,
    amount && `abs(amount) = ${amount}`,
  ];
  return {
    inEntry: tests.filter(Boolean).join(" or ") || "false",
    schedule,
    amount: cents ? amount : false,
  };
}

/** A project's own words. Most have no name or FAIN, and their facts need not be parsed. */
const OWN_WORDS = `pipeline.folded(project) || case when facts::text like '%"fain"%' or facts::text like '%"project_name"%'
  then pipeline.folded(' ' || coalesce(facts->>'project_name', '') || ' ' || coalesce(facts->>'fain', '')) else '' end`;

/**
 * A subquery of the projects in which every word is found: as part of the number, the name, the
 * FAIN, or the payee's name or UEI; or as the whole of an entry's batch, document, schedule or amount.
 * It reads the journal once, since an index for this would slow every posting.
 */
export function projectsMatching(typed: string, conditions: string, values: unknown[]): string {
  const value = (given: unknown) => `$${values.push(given)}`;
  const words = searchWords(typed);
  // A document number may have a blank in it, so the whole is tried as one too.
  const isPhrase = words.length > 1;
  const readings = [...words, ...(isPhrase ? [typed] : [])].map((word) => readingsOf(word, value));
  const found = words.map((word, at) => {
    const amount = readings[at]?.amount;
    const isBalance = amount ? `or ${amount} in (reserved, obligated, contracted, disbursed)` : "";
    return `(${holdsWord("words", word, values)} or word_${at} ${isBalance})`;
  });
  const schedules = readings.flatMap(({ schedule }) => schedule || []);
  // The journal does not know the schedule that a run gave a payment.
  const scheduled = `union all select project, program, region, ${readings.map(({ schedule }) => (schedule ? `schedule = ${schedule}` : "false")).join(", ")}
    from (select distinct project, program, j.region, i.schedule from pas.schedule_item i join pas.payment j on j.id = i.seq
          where i.schedule in (${schedules.join(", ")})) paid`;
  const flags = readings.map((_, at) => `word_${at}`);
  const entered = `left join (
    select project, program, region, ${flags.map((flag) => `bool_or(${flag}) as ${flag}`).join(", ")}
    from (select project, program, region, ${readings.map(({ inEntry }, at) => `${inEntry} as word_${at}`).join(", ")}
          from pas.journal where ${readings.map(({ inEntry }) => inEntry).join(" or ")} ${schedules.length > 0 ? scheduled : ""}) entries
    group by project, program, region) entered using (project, program, region)`;
  return `select * from (
    select p.* from (
      select p.*, ${OWN_WORDS} || ' ' || coalesce(payee.words, '') as words
      from pas.project p left join (
        select project as its_project, program as its_program, coalesce(pays_for, record->'primary'->>'region') as pays_for, words
        from pas.address where until_turn is null offset 0) payee
        on (its_project, its_program) = (project, program) and pays_for in ('', region)
      offset 0) p ${words.length > 0 ? entered : ""}
    where (${found.join(" and ") || "false"}) ${isPhrase ? `or word_${words.length}` : ""} or strpos(project, upper(${value(typed)})) > 0
    offset 0) matched where ${conditions}`;
}
