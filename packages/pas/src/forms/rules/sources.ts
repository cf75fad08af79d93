import { type ControlRecord, type Place, recordAt } from "../../books/rules/records.ts";
import { nothingToDrawOn } from "../../funding/rules/control-levels.ts";
import { type Fund, hasExpired } from "../../tables/appropriations.ts";
import { HEADQUARTERS } from "../../tables/offices.ts";
import type { Program } from "../../tables/programs.ts";
import type { Desk, Question } from "./form.ts";

/** A program's part of a fund, as an office sees it. */
export interface Source extends Desk {
  readonly fund: Fund;
  readonly program: Program;
}

const USUAL_ALLOTMENT = "A";

export const placeIn = ({ fund, program }: Source, parts: Partial<Place> = {}): Place => ({
  fund: fund.key,
  allotment: "",
  program: program.code,
  region: "",
  area: "",
  project: "",
  ...parts,
});

export const recordIn = (source: Source, parts?: Partial<Place>): ControlRecord =>
  recordAt(source.books.records, placeIn(source, parts));

export const isHeadquarters = ({ office }: Desk): boolean => office.code === HEADQUARTERS;

export const whyExpired = ({ fund, books }: Source): string | false =>
  hasExpired(fund, books.openMonth) &&
  `Fund ${fund.name} has expired, and takes no new obligation.`;

/** The areas that an office acts for. */
export function areasOf(
  desk: Desk,
): { region: string; area: string; name: string; state?: string }[] {
  return [...desk.books.tables.areas.values()]
    .map(({ region = "", area = "", name = "", state }) => ({ region, area, name, state }))
    .filter(({ region }) => isHeadquarters(desk) || region === desk.office.region)
    .toSorted((a, b) => (a.region + a.area < b.region + b.area ? -1 : 1));
}

/** Those that hold the program's money or, if none does yet, any of the fund's. */
export function allotmentsOf(source: Source): string[] {
  const all = recordIn(source).children.map(({ place }) => place.allotment);
  const own = all.filter((allotment) => recordIn(source, { allotment }).exists);
  return own.length > 0 ? own : all.length > 0 ? all : [USUAL_ALLOTMENT];
}

export function askAllotment(allotments: readonly string[]): Question | false {
  return (
    allotments.length > 1 && {
      name: "allotment",
      label: "Allotment",
      hint: "This fund has more than one.",
      kind: "choice",
      required: true,
      choices: allotments.map((allotment) => [allotment, allotment]),
    }
  );
}

/** The places at which a new grant would have something to draw on. */
export function fundedPlaces(source: Source): Place[] {
  return allotmentsOf(source).flatMap((allotment) =>
    areasOf(source)
      .map(({ region, area }) => placeIn(source, { allotment, region, area }))
      .filter((place) => !nothingToDrawOn(source.program, recordIn(source, place))),
  );
}
