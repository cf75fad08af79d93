import type { TableDefinition, TableRow } from "./table.ts";

/** What each control asks for when it is on. Books have them off until they are switched on. */
export const CONTROLS = {
  "two-person": "Money leaves, and bank details change, only with a second person's approval",
  "yearly-apportionment":
    "An apportionment lapses at year-end. What is carried over or recovered waits for a new one",
} as const;

export type ControlName = keyof typeof CONTROLS;

export const CONTROL_NAMES = Object.keys(CONTROLS) as ControlName[];

/** Whose books these are, and how they are kept. */
export interface Agency {
  readonly name?: string;
  /** Its agency location code. */
  readonly station?: string;
  /** Its name in Treasury's profile, which heads a payment file. */
  readonly inputSystem?: string;
  /** Those that are on. */
  readonly controls: ReadonlySet<ControlName>;
}

export type AgencyChange = Partial<Omit<Agency, "controls"> & Record<ControlName, "on" | "off">>;

/**
 * The agency is stored as a table, so that it has a history and a state at every turn. No system
 * lists it, so the table commands cannot reach it.
 */
export const AGENCY_TABLE: TableDefinition = {
  name: "agency",
  title: "The agency and its controls",
  key: ["setting"],
  columns: [],
};

export function agencyIn(rows: readonly TableRow[] = []): Agency {
  const valueOf = (name: keyof AgencyChange) => rows.find(({ setting }) => setting === name)?.value;
  return {
    name: valueOf("name"),
    station: valueOf("station"),
    inputSystem: valueOf("inputSystem"),
    controls: new Set(CONTROL_NAMES.filter((control) => valueOf(control) === "on")),
  };
}

/** What is wrong with a change, if anything. */
export function agencyProblem({ name, station, inputSystem }: AgencyChange): string | undefined {
  if (name !== undefined && !/^(?=.*[\p{L}\p{N}])[^\p{Cc}\p{Cs}\p{Zl}\p{Zp}]{1,120}$/u.test(name))
    return "the agency's name must be one line of at most 120 characters, with a letter or digit";
  if (station !== undefined && !/^(?!0{8})\d{8}$/.test(station))
    return `the station is ${JSON.stringify(station)}; expected an agency location code of eight digits`;
  return inputSystem !== undefined && !/^[!-~][ -~]{0,39}$/.test(inputSystem)
    ? "the input system must be at most 40 ASCII characters, as in Treasury's profile of the agency"
    : undefined;
}
