import { holdsWord, type Queryable, searchWords, select, selectOne } from "@fundline/platform";
import { type Day, type Message, storable } from "@fundline/shared";
import { type FieldName, type Fields, withheld } from "../input/fields.ts";
import { spellFileNumber } from "../input/file-number.ts";
import { readForm } from "../input/forms.ts";
import type { Case } from "../rules/case-edits.ts";
import { ACTION_NAMES, messagesFor } from "../rules/outcome.ts";
import { type MasterRecord, RECORD } from "../store/master.ts";

const USUAL_PAGE = 50;
const LARGEST_PAGE = 500;

export interface CaseView extends Case {
  readonly reportable: boolean;
  readonly messages: readonly Message[];
}

export interface CaseSearch {
  readonly form?: string;
  /** Two digits. */
  readonly region?: string;
  readonly standing?: "open" | "closed" | "in-error" | "non-reportable";
  /** Words of a file number or of a respondent's name, in any order. Complainants are never searched. */
  readonly text?: string;
  /** From 1. */
  readonly page?: number;
  readonly pageSize?: number;
}

const MATCHING = `from ccrs.master
  where ($1::text is null or form = $1) and ($2::text is null or left(file_number, 2) = $2)
    and case $3::text when 'open' then fields->>'closed' is null when 'closed' then fields->>'closed' is not null
                      when 'in-error' then errors is not null when 'non-reportable' then not reportable else true end`;

const WORDS = "pipeline.folded(concat_ws(' ', file_number, fields->>'respondent'))";

const searchable = (text: string | undefined) => storable(text ?? "").trim() || undefined;

const fromOne = (count: number | undefined, usual: number, most: number) =>
  Math.min(Math.max(Math.trunc(count || usual), 1), most);

/** One page of cases, by file number, with the complainants' details withheld. */
export async function listCases(
  db: Queryable,
  { form = "", region, standing, text, ...paging }: CaseSearch = {},
): Promise<{ cases: CaseView[]; total: number; page: number; pages: number }> {
  const values = [readForm(form)?.number ?? form, region, standing].map(searchable);
  const found = searchWords(text ?? "").map((word) => holdsWord(WORDS, word, values));
  const matching = `${MATCHING} and ${found.join(" and ") || !searchable(text)}`;
  const { total } = await selectOne<{ total: number }>(
    db,
    `select count(*)::integer as total ${matching}`,
    values,
  );
  const pageSize = fromOne(paging.pageSize, USUAL_PAGE, LARGEST_PAGE);
  const pages = Math.max(Math.ceil(total / pageSize), 1);
  const page = fromOne(paging.page, 1, pages);
  const records = await select<MasterRecord>(
    db,
    `select ${RECORD} ${matching} order by file_number, form limit ${pageSize} offset ${(page - 1) * pageSize}`,
    values,
  );
  return { cases: records.map((record) => toView(record, false)), total, page, pages };
}

export interface CaseVersion extends CaseView {
  /** Add, Change, Delete or Re-edit. */
  readonly update: string;
  readonly changed: readonly FieldName[];
  readonly run: number;
  readonly processingDate: Day;
  /** Where the transaction came from. A re-edit has none. */
  readonly file: string | null;
  readonly line: number | null;
  readonly submittedBy: string | null;
}

export interface CaseHistory {
  /** Absent once the case is deleted. */
  readonly current?: CaseView;
  /** Oldest first. */
  readonly versions: readonly CaseVersion[];
}

/** A case and all its versions, or nothing if there never was one. */
export async function findCase(
  db: Queryable,
  form: string,
  fileNumber: string,
  { showComplainant = false } = {},
): Promise<CaseHistory | undefined> {
  type Source = Pick<CaseVersion, "run" | "processingDate" | "file" | "line" | "submittedBy">;
  const rows = await select<MasterRecord & Source & { action: string; replaced: Fields | null }>(
    db,
    `select ${RECORD}, action, replaced, run_id as run, r.processing_date as "processingDate",
            f.name as file, line, s.submitted_by as "submittedBy"
     from ccrs.version v join ccrs.run r on r.id = v.run_id
     left join pipeline.submission s on s.id = v.submission_id left join pipeline.file f on f.id = s.file_id
     where form = $1 and file_number = $2 order by v.id`,
    [readForm(form)?.number, searchable(spellFileNumber(fileNumber))],
  );
  const last = rows.at(-1);
  if (!last) return undefined;
  return {
    current: last.action === "D" ? undefined : toView(last, showComplainant),
    versions: rows.map(
      ({ action, replaced, run, processingDate, file, line, submittedBy, ...record }) => ({
        ...toView(record, showComplainant),
        update: ACTION_NAMES[action] ?? action,
        changed: Object.keys(replaced ?? {}) as FieldName[],
        run,
        processingDate,
        file,
        line,
        submittedBy,
      }),
    ),
  };
}

function toView(
  { form, fileNumber, fields, errors, reportable }: MasterRecord,
  showComplainant: boolean,
): CaseView {
  return {
    form,
    fileNumber,
    fields: showComplainant ? fields : withheld(fields),
    reportable,
    messages: messagesFor(errors),
  };
}
