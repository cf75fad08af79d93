import {
  type Command,
  type CommandResult,
  loadTables,
  recordTableChanges,
  type Writing,
} from "@fundline/platform";
import { AGENCY_TABLE, type AgencyChange, agencyProblem, type TableRow } from "@fundline/shared";
import { readLastSeq } from "../books/store/journal.ts";
import { HEADQUARTERS, LOCCS, regions } from "../tables/offices.ts";

/** Begins an agency's books, or changes what they know of it. It makes no entry, and leaves the books' date alone. */
export interface AgencyCommand extends Command {
  readonly type: "init" | "change-agency";
  readonly change: AgencyChange;
}

export interface AgencyResult {
  /** The approval that it waits for, with nothing changed meanwhile. */
  readonly awaits?: number;
  readonly refusal?: string;
}

export async function changeAgency(
  writing: Writing,
  { type, change }: AgencyCommand,
): Promise<CommandResult> {
  const { tx } = writing;
  const begun = type === "init" && (await readLastSeq(tx)) > 0;
  const refusal = begun
    ? "the books already hold entries. `fundline agency` and `fundline controls` change what `init` sets"
    : agencyProblem(change);
  if (refusal) return { result: { refusal } satisfies AgencyResult };

  const stored = await loadTables(tx, [AGENCY_TABLE, regions]);
  const settings = Object.entries(change).map(([setting, value]) => ({
    key: setting,
    before: stored[AGENCY_TABLE.name]?.find((row) => row.setting === setting),
    after: { setting, value },
  }));
  await recordTableChanges(
    writing,
    AGENCY_TABLE,
    settings.filter(({ before, after }) => before?.value !== after.value),
  );
  if (change.station)
    await recordTableChanges(writing, regions, restationed(stored[regions.name], change.station));
  return { result: {} satisfies AgencyResult };
}

/** Headquarters pays from the agency's station, and so does LOCCS unless it was given its own or none. */
function restationed(offices: readonly TableRow[] = [], station: string) {
  const former = offices.find(({ office }) => office === HEADQUARTERS)?.station;
  const usual = regions.defaults?.find(({ office }) => office === LOCCS)?.station;
  const follows = (row: TableRow) =>
    row.office === HEADQUARTERS ||
    (row.office === LOCCS && row.station !== undefined && [former, usual].includes(row.station));
  return offices
    .filter((row) => follows(row) && row.station !== station)
    .map((before) => ({ key: before.region ?? "", before, after: { ...before, station } }));
}
