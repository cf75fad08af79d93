import {
  askApproval,
  findApprovals,
  handOf,
  IS_WAITING,
  joinHands,
  recordDecision,
  type Writing,
} from "@fundline/platform";
import { addressKey, describeChanges, type NameAndAddress } from "../rules/addresses.ts";

export type PayeeNamed = Pick<NameAndAddress, "program" | "project">;

/** A further change voids the approval that waited, and the new one names everyone who had a hand. */
export async function askAboutPayees(writing: Writing, records: readonly NameAndAddress[]) {
  for (const { program, project, primary, proposed } of records) {
    if (!proposed) continue;
    const subject = addressKey(program, project);
    const sql = `kind = 'payee' and subject = $1 and ${IS_WAITING}`;
    const [earlier] = await findApprovals(writing.tx, sql, [subject]);
    if (earlier) await recordDecision(writing, earlier, "voided", "the payee was changed again");
    const changes = describeChanges(primary, proposed.record?.primary ?? {});
    await askApproval(writing, {
      kind: "payee",
      subject,
      office: proposed.office,
      ...joinHands([earlier, handOf(writing.submission)]),
      summary: `${proposed.record ? "change" : "delete"} the payee of ${program} ${project}, ${primary.name}`,
      details: changes,
      content: { program, project } satisfies PayeeNamed,
    });
  }
}
