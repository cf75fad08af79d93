import { type Attachment, attachmentsOf, type Queryable, select } from "@fundline/platform";
import { type Cents, type Day, groupBy } from "@fundline/shared";
import type { ProjectKey } from "./projects.ts";

/** What a grant's attachments are filed under. Neither a fund nor a program has a blank in it. */
export const subjectOf = ({ fund, program, project }: ProjectKey) =>
  `${fund} ${program} ${project}`;

export function grantOfSubject(subject: string): ProjectKey {
  const [fund = "", program = "", ...project] = subject.split(" ");
  return { fund, program, project: project.join(" ") };
}

/** What tells one of a grant's entries from another. */
export interface EntryHeading {
  readonly seq: string;
  readonly tac: string;
  readonly document: string;
  readonly amount: Cents;
  readonly effectiveOn: Day;
}

/** Those of some journal rows that are a grant's own. */
export function entriesAmong(db: Queryable, key: ProjectKey, seqs: readonly string[]) {
  return select<EntryHeading>(
    db,
    `select seq::text, tac || modifier as tac, document, amount, effective_on as "effectiveOn"
     from pas.journal where seq = any($4::bigint[]) and (project, program, fund) = ($1, $2, $3)`,
    [key.project, key.program, key.fund, seqs],
  );
}

async function standing(db: Queryable, grants: readonly ProjectKey[]) {
  const all = await attachmentsOf(db, [...new Set(grants.map(subjectOf))]);
  return all.filter(({ withdrawnBy }) => withdrawnBy === null);
}

/** By payment: what is attached to it, and then to its grant as a whole. A region gets only its own grants'. */
export async function evidenceOfPayments(
  db: Queryable,
  ids: readonly number[],
  region: string | undefined,
): Promise<Map<number, Attachment[]>> {
  if (ids.length === 0) return new Map();
  const payments = await select<ProjectKey & { id: bigint }>(
    db,
    `select id, fund, program, project from pas.payment join pas.project g using (project, program, fund)
     where id = any($1::bigint[]) and g.region = coalesce($2, g.region)`,
    [ids, region],
  );
  const filed = groupBy(
    await standing(db, payments),
    ({ subject, entry }) => `${subject}|${entry}`,
  );
  return new Map(
    payments.map((payment) => [
      Number(payment.id),
      [payment.id, null].flatMap((entry) => filed.get(`${subjectOf(payment)}|${entry}`) ?? []),
    ]),
  );
}

/** What is attached to the grants that a payee is paid for, as a whole. */
export async function evidenceOfPayee(
  db: Queryable,
  { program, project }: Omit<ProjectKey, "fund">,
  region: string | undefined,
): Promise<Attachment[]> {
  const grants = await select<ProjectKey>(
    db,
    "select fund, program, project from pas.project where (project, program) = ($1, $2) and region = coalesce($3, region)",
    [project, program, region],
  );
  return (await standing(db, grants)).filter(({ entry }) => entry === null);
}
