import type { Connection, ReportDefinition, ReportRequest } from "@fundline/platform";
import { type Day, type Report, type Section, UserError } from "@fundline/shared";
import { REGIONS } from "../input/file-number.ts";
import { type Form, FORMS } from "../input/forms.ts";
import { type Holding, masterFilesOn, masterRecords, takeCensus } from "../store/master.ts";
import { findRun, listedTransactions, type Run } from "../store/runs.ts";
import { recordListing, transactionListing } from "./listing-cases.ts";
import {
  legend,
  masterFileStatus,
  type Option,
  OPTIONS,
  optionsUsed,
  summary,
} from "./listing-counts.ts";
import { choiceOf, countIn, formIn, lastDayIn, regionIn } from "./parameters.ts";

/** CCRS 2-6a. */
const TITLES = {
  A: "Accepted Error Free Updates",
  B: "Non-Fatal and Accepted Fatal",
  C: "Rejected Fatal",
  D: "Summary",
  E: "Master File Status",
  F: "Legend",
};

type Letter = keyof typeof TITLES;

const LETTERS = Object.keys(TITLES) as Letter[];

type Listed = Pick<Form, "number" | "letter">;

const NO_FORM: Listed = { number: "", letter: "X" };

/** Which listings are wanted. The region "" has the transactions whose file number names none. */
export interface Scope {
  readonly region?: string;
  readonly form?: Form;
  readonly letters?: readonly Letter[];
}

/** One master file's listings: each with its sections, and whether it has anything to say. */
type Listings = Partial<Record<Letter, { due: boolean; sections: Section[] }>>;

const within = <Item extends Pick<Holding, "form" | "region">>(
  items: readonly Item[],
  form: Listed,
  { region }: Scope,
) => items.filter((item) => item.form === form.number && item.region === (region ?? item.region));

function statusListing(held: readonly Holding[], option: Option, { region }: Scope) {
  return {
    due: true,
    sections: [masterFileStatus(held), optionsUsed(option, region ? [region] : REGIONS)],
  };
}

function titled(form: Listed, listings: Listings, { letters }: Scope): Section[] {
  return (letters ?? LETTERS.filter((letter) => listings[letter]?.due)).flatMap((letter) => {
    const title = `EO2A${form.letter}C-${letter}  ${form.number ? `HUD ${form.number}` : "Form not known"}  ${TITLES[letter]}`;
    return (listings[letter]?.sections ?? []).map((section, at) => ({
      ...section,
      title: at === 0 ? title : `${title}: options by region`,
    }));
  });
}

function report(
  asOf: Day,
  option: Option,
  { region }: Scope,
  notes: readonly string[],
  sections: Section[],
): Report {
  const whose =
    region === undefined
      ? "All regions"
      : region
        ? `Region ${region}`
        : "Transactions of no region";
  return {
    id: editListings.id,
    title: editListings.title,
    asOf,
    notes: [whose, ...notes, `OPTION: ${option}`],
    sections,
  };
}

/** CCRS 2-6b(1). */
export function updateListings(
  tx: Connection,
  run: Run | undefined,
  today: Day,
  scope: Scope,
): Report {
  const sections = (scope.form ? [scope.form] : [...FORMS, NO_FORM]).flatMap((form) => {
    const activity = within(run?.activity ?? [], form, scope);
    const after = within(run?.after ?? [], form, scope);
    const hasMasterFile = form !== NO_FORM && scope.region !== "";
    if (!hasMasterFile && activity.length === 0) return [];
    const accepted = activity.filter(({ disposition }) => disposition === "accepted");
    const cases = (letter: "A" | "B" | "C", due: boolean) => ({
      due,
      sections: [
        transactionListing(
          run && due ? listedTransactions(tx, run.id, letter, form.number, scope.region) : [],
        ),
      ],
    });
    const listings: Listings = {
      A: cases(
        "A",
        accepted.some(({ inError }) => !inError),
      ),
      B: cases(
        "B",
        accepted.some(({ inError }) => inError),
      ),
      C: cases("C", accepted.length < activity.length),
      D: {
        due: activity.length > 0,
        sections: [summary(within(run?.before ?? [], form, scope), activity, after)],
      },
      E: hasMasterFile ? statusListing(after, "UPDATE", scope) : undefined,
      F: {
        due:
          activity.some(({ inError }) => inError) ||
          after.some((held) => held.errorFree < held.records),
        sections: [legend(after)],
      },
    };
    return titled(form, listings, scope);
  });
  const note = run
    ? `${run.final ? "Run" : "Trial run"} ${run.id}, started ${run.startedAt.toISOString().slice(0, 19).replace("T", " ")} UTC${run.final ? "" : ". Nothing was changed."}`
    : "There has been no run.";
  return report(run?.processingDate ?? today, "UPDATE", scope, [note], sections);
}

/** CCRS 2-6b(2) and (3). */
async function masterListings(
  tx: Connection,
  option: Option,
  asOf: Day | undefined,
  today: Day,
  scope: Scope,
): Promise<Report> {
  const files = await masterFilesOn(tx, asOf);
  const census = await takeCensus(tx, files);
  const sections = (scope.form ? [scope.form] : FORMS).flatMap((form) => {
    const held = within(census, form, scope);
    const only = option === "ERROR" ? "in-error" : undefined;
    const listings: Listings = {
      B: {
        due: held.some(({ records, errorFree }) => !only || errorFree < records),
        sections: [
          recordListing(
            masterRecords(tx, files, { forms: [form.number], region: scope.region, only }),
          ),
        ],
      },
      E: statusListing(held, option, scope),
      F: { due: true, sections: [legend(held)] },
    };
    return titled(form, listings, scope);
  });
  return report(asOf ?? today, option, scope, [], sections);
}

export const editListings: ReportDefinition = {
  id: "EO2A",
  title: "Edit Error Listings",
  frequency: "each run",
  regional: true,
  filters: ["region", "form", "option", "listing", "run"],
  async open(tx, request: ReportRequest) {
    const letter = choiceOf(request, "listing", LETTERS);
    const scope = { region: regionIn(request), form: formIn(request), letters: letter && [letter] };
    const option = choiceOf(request, "option", OPTIONS) ?? "UPDATE";
    const id = countIn(request, "run", 2 ** 31 - 1);
    const asOf = request.month ? lastDayIn(request) : request.asOf;
    if (option !== "UPDATE") {
      if (id || "ACD".includes(letter ?? "B"))
        throw new UserError(`${id ? "run" : `listing ${letter}`} goes only with the UPDATE option`);
      return masterListings(tx, option, asOf, request.today, scope);
    }
    const run = await findRun(tx, { id, asOf });
    if (id && !run) throw new UserError(`there is no run ${id}`);
    return updateListings(tx, run, request.today, scope);
  },
};
