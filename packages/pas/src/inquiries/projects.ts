import { type Queryable, select, selectSlice } from "@fundline/platform";
import type { Cents, Day } from "@fundline/shared";
import { type Stage, STAGES } from "../books/rules/balances.ts";
import type { Entry, Posting } from "../books/rules/contract.ts";
import { readEntries } from "../books/rules/entries.ts";
import type { Facts, Place } from "../books/rules/records.ts";
import { readOtherBalances, readPostings } from "../books/store/journal-line.ts";
import { type LetterLine, letterLines } from "../letters-of-credit/rules/letters-of-credit.ts";
import { type Address, type NameAndAddress, withSecretsMasked } from "../payees/rules/addresses.ts";
import { projectsMatching } from "./project-search.ts";
import {
  ASKED_BY,
  CERTIFIED_BY,
  type Hand,
  LATER_HANDS,
  type Touched,
  touchedBy,
} from "../recycle/store/trail.ts";

export interface Slice {
  readonly offset: number;
  readonly limit: number;
}

export interface ProjectLine extends Place, Record<Stage, Cents> {
  readonly name: string;
  readonly state: "active" | "closed" | "purged";
}

/** Another region's record of the same number is not this project's payee. */
const PAYEE = `(select record from pas.address a where (a.project, a.program) = (p.project, p.program)
  and until_turn is null and coalesce(pays_for, record->'primary'->>'region') in ('', p.region))`;

const PROJECT_LINE = `fund, allotment, program, region, area, project, ${STAGES.join(", ")},
  coalesce(facts->>'project_name', ${PAYEE}->'primary'->>'name', '') as name,
  case when facts->>'purgedIn' is not null then 'purged' when facts->>'closedOn' is not null then 'closed' else 'active' end as state`;

/** Projects at a place, or those there that a search finds. */
export function findProjects(
  db: Queryable,
  place: Partial<Place>,
  search: string | undefined,
  wanted: Slice,
) {
  const parts = (["fund", "allotment", "program", "region", "area"] as const).filter(
    (part) => place[part],
  );
  const values: unknown[] = parts.map((part) => place[part]);
  const conditions = [
    "facts->>'mergedInto' is null",
    ...parts.map((part, at) => `${part} = $${at + 1}`),
  ].join(" and ");
  const matching = search
    ? projectsMatching(search, conditions, values)
    : `select * from pas.project where ${conditions}`;
  return selectSlice<ProjectLine>(
    db,
    (slice) => `select ${PROJECT_LINE}, total from (
       select *, count(*) over ()::integer as total from (${matching}) found
       order by project, program, fund ${slice}) p
     order by project, program, fund`,
    values,
    wanted,
  );
}

export type ProjectKey = Pick<Place, "fund" | "program" | "project">;

export interface ProjectDetail extends ProjectLine {
  readonly facts: Facts;
  readonly receivable: Cents;
  readonly holdback: Cents;
  readonly letters: readonly LetterLine[];
  /** With its bank account and TIN masked. */
  readonly payee: Address | undefined;
}

export async function findProject(
  db: Queryable,
  { fund, program, project }: ProjectKey,
): Promise<ProjectDetail | undefined> {
  const [row] = await select<
    ProjectLine & {
      facts: Facts | null;
      other: Record<string, string> | null;
      record: NameAndAddress | null;
    }
  >(
    db,
    `select ${PROJECT_LINE}, facts, other, ${PAYEE} as record from pas.project p where (project, program, fund) = ($1, $2, $3)`,
    [project, program, fund],
  );
  if (!row) return undefined;
  const { facts, other, record, ...line } = row;
  const balances = readOtherBalances(other);
  const { billed = 0n, collected = 0n, holdback = 0n } = balances;
  const payee = record ? withSecretsMasked(record.primary) : undefined;
  return {
    ...line,
    facts: facts ?? {},
    receivable: billed - collected,
    holdback,
    letters: letterLines({ balances }),
    payee,
  };
}

/** Where a transaction came from. */
export interface Source {
  readonly submission: number;
  readonly file: string;
  readonly line: number;
  /** The one office that its sender could speak for; null for any. */
  readonly senderOffice: string | null;
}

export interface ProjectEntry extends Source {
  readonly seq: string;
  readonly tac: string;
  readonly document: string;
  readonly schedule: string;
  readonly amount: Cents;
  readonly effectiveOn: Day;
  readonly processedOn: Day;
  readonly entries: readonly Entry[];
  readonly postings: readonly Posting[];
  readonly batch: string;
  readonly submittedBy: string;
  readonly touchedBy: readonly Hand[];
}

/** A project's journal rows, latest first, each with the file and line that it came from. */
export async function projectEntries(
  db: Queryable,
  { fund, program, project }: ProjectKey,
  wanted: Slice,
) {
  const { total, items: rows } = await selectSlice<
    Omit<ProjectEntry, "entries" | "postings" | "touchedBy"> &
      Touched & {
        entries: string;
        postings: string;
      }
  >(
    db,
    (
      slice,
    ) => `select seq::text, tac || modifier as tac, document, amount, effective_on as "effectiveOn", processed_on as "processedOn", entries, postings,
            coalesce(nullif(j.schedule, ''), (select schedule from pas.schedule_item p where p.seq = j.seq), '') as schedule,
            s.id as submission, coalesce(f.name, s.command->>'routine') as file, line, batch, s.submitted_by as "submittedBy", s.office as "senderOffice",
            ${ASKED_BY} as "askedBy", ${CERTIFIED_BY} as "certifiedBy", h.hands,
            count(*) over ()::integer as total
     from pas.journal j join pipeline.submission s on s.id = j.submission_id left join pipeline.file f on f.id = s.file_id
       left join ${LATER_HANDS} h using (submission_id, line)
     where (project, program, fund) = ($1, $2, $3) order by j.seq desc ${slice}`,
    [project, program, fund],
    wanted,
  );
  const items = rows.map(({ askedBy, hands, certifiedBy, ...row }): ProjectEntry => ({
    ...row,
    touchedBy: touchedBy({ submittedBy: row.submittedBy, askedBy, hands, certifiedBy }),
    entries: readEntries(row.entries),
    postings: readPostings(row.postings),
  }));
  return { total, items };
}
