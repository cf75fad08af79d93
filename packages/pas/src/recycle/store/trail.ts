import { recordActs, type Writing } from "@fundline/platform";
import { asEntered } from "../../cards/as-entered.ts";
import type { Amendment } from "../rules/amendment.ts";

export function recordCorrections(writing: Writing, amendments: readonly Amendment[]) {
  return recordActs(
    writing,
    amendments.map(({ batch, line, before, after, reason }) => {
      const [subject, was] = [`batch ${batch}, line ${line}`, asEntered(before).trimEnd()];
      if (reason !== undefined)
        return { action: "released", subject, details: `${reason}: ${was}` };
      return after
        ? { action: "corrected", subject, details: `${was} -> ${asEntered(after).trimEnd()}` }
        : { action: "deleted", subject, details: was };
    }),
  );
}

/**
 * SQL for who corrected, released or approved each line after it was sent. It has the line's
 * `submission_id` and `line`, and `hands`: a JSON list of `{ name, did }`, in order.
 */
export const LATER_HANDS = `(
  select submission_id, line, json_agg(json_build_object('name', name, 'did', did) order by turn) as hands from (
    select m.submission_id, m.line, turn, s.submitted_by as name, case when reason is null then 'corrected' else 'released' end as did
    from pas.amendment m join pipeline.submission s using (turn)
    union all
    select split_part(subject, '|', 1)::integer, split_part(subject, '|', 2)::integer, d.turn, decided_by, 'approved'
    from pipeline.approval a join pipeline.decision d on d.approval_id = a.id
    where kind in ('override', 'ledger-entry') and verdict = 'approved') acts
  group by submission_id, line)`;

export interface Hand {
  readonly name: string;
  readonly did: string;
}

/** SQL for the journal row `j`, whose submission is `s`: who asked for it, if its sender only approved it. */
export const ASKED_BY = `case when s.command->>'type' = 'decide' then (
  select entered_by from pipeline.approval where id = (s.command->>'approval')::integer and kind = 'opening') end`;

/** SQL for the journal row `j`: the approvers who certified its payment. */
export const CERTIFIED_BY = `array(
  select decided_by from pipeline.decision where verdict = 'approved' and approval_id = (
    select approval_id from pas.schedule_item i join pipeline.decision d using (turn)
    where i.seq = j.seq and i.schedule <> '' and verdict = 'approved' and closes) order by id)`;

export interface Touched {
  readonly submittedBy: string;
  readonly askedBy: readonly string[] | null;
  readonly hands: readonly Hand[] | null;
  readonly certifiedBy?: readonly string[];
}

export function touchedBy({ submittedBy, askedBy, hands, certifiedBy = [] }: Touched): Hand[] {
  const who = (did: string) => (name: string) => ({ name, did });
  return [
    ...(askedBy ?? [submittedBy]).map(who("entered")),
    ...(askedBy ? [submittedBy] : []).map(who("approved")),
    ...(hands ?? []),
    ...certifiedBy.map(who("certified")),
  ];
}
