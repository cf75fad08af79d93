import { readCode, FieldError } from "@fundline/shared";
import { FIELDS } from "../cards/fields.ts";
import { fundColumns } from "../tables/appropriations.ts";

export const FUND_FILTERS = ["appropriation", "year"] as const;
export const PROGRAM_FILTERS = [...FUND_FILTERS, "allotment", "program"] as const;
export const AREA_FILTERS = [...PROGRAM_FILTERS, "region", "area"] as const;
export const PROJECT_FILTERS = [...AREA_FILTERS, "project"] as const;

export type FilterName = (typeof PROJECT_FILTERS)[number];

export type Filters = Readonly<Partial<Record<FilterName, string>>>;

const FORMS: Record<FilterName, { digits?: number; pattern: RegExp; expected: string }> = {
  appropriation: FIELDS.appropriation,
  year: { pattern: /^([\dXM]|\d{4})$/, expected: "a digit, a four-digit year, X or M" },
  allotment: FIELDS.allotment,
  program: FIELDS.program,
  region: FIELDS.region,
  area: FIELDS.area,
  project: FIELDS.project,
};

/** Spells each filter as the books do. What passes holds no quote, so it can stand in a query. */
export function readFilters(given: Readonly<Record<string, string | undefined>>): Filters {
  return Object.fromEntries(
    PROJECT_FILTERS.flatMap((name) => {
      if (given[name] === undefined) return [];
      const { digits, pattern, expected } = FORMS[name];
      const { value = "" } = readCode(given[name].trim(), digits);
      if (!pattern.test(value))
        throw new FieldError(name, `the ${name} is "${given[name]}"; expected ${expected}`);
      return [[name, value]];
    }),
  );
}

/** A condition on rows that have a place's columns, for those of the filters that are `names`. */
export function narrowing(
  filters: Filters,
  names: readonly FilterName[] = PROJECT_FILTERS,
): string {
  const conditions = Object.entries(readFilters(filters))
    .filter(([name]) => names.includes(name as FilterName))
    .map(([name, value]) => {
      if (name === "appropriation") return `fund like '${value}/%'`;
      return name === "year"
        ? `split_part(split_part(fund, '/', 2), '-', 1) like '%${value}'`
        : `${name} = '${value}'`;
    });
  return conditions.join(" and ") || "true";
}

export function admits(
  filters: Filters,
  place: { readonly fund?: string } & Partial<Record<FilterName, string>>,
): boolean {
  const { appropriation, fiscal_year, year } = fundColumns(place.fund ?? "");
  const held = { ...place, appropriation, year: filters.year?.length === 4 ? fiscal_year : year };
  return PROJECT_FILTERS.every(
    (name) =>
      filters[name] === undefined || held[name] === undefined || held[name] === filters[name],
  );
}

export function describeFilters(filters: Filters): string[] {
  const given = Object.entries(filters).map(([name, value]) => `${name} ${value}`);
  return given.length > 0 ? [`Only ${given.join(", ")}`] : [];
}
