import { type Queryable, select, selectOne } from "@fundline/platform";
import { type Day, fiscalYearOf } from "@fundline/shared";
import type { Fields } from "../input/fields.ts";
import { spellFileNumber } from "../input/file-number.ts";
import { type Draft, type TriedDraft, tryDraft } from "../rules/draft.ts";
import { loadClosingCodes } from "../store/master.ts";

/** What a run would make of one transaction, against the master file as it stands. */
export async function previewDraft(
  db: Queryable,
  draft: Draft,
  today: Day,
  onlyRegion: string | undefined,
): Promise<TriedDraft> {
  const [master] = await select<{ fields: Fields }>(
    db,
    "select fields from ccrs.master where form = $1 and file_number = $2",
    [draft.form.number, spellFileNumber(draft.fileNumber)],
  );
  return tryDraft(
    draft,
    master?.fields,
    { today, closingCodes: await loadClosingCodes(db) },
    onlyRegion,
  );
}

/** The number after the highest that a region has used in a day's fiscal year, deleted and waiting cases included. */
export async function nextFileNumber(
  db: Queryable,
  region: string,
  received: Day,
  authority: string,
): Promise<string> {
  const prefix = `${region}-${String(fiscalYearOf(received)).slice(2)}-`;
  const { serial } = await selectOne<{ serial: number }>(
    db,
    `select coalesce(max(substr(file_number, 10, 4)::integer), 0) + 1 as serial
     from (select file_number from ccrs.version union all select file_number from ccrs.staged where action = 'A') used
     where starts_with(file_number, $1) and file_number ~ '^.{9}[0-9]{4}-'`,
    [prefix],
  );
  return `${prefix}${received.slice(5, 7)}-${String(serial).padStart(4, "0")}-${authority}`;
}
