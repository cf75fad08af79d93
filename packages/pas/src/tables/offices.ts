import { matching, prose, type TableDefinition } from "@fundline/shared";

export const HEADQUARTERS = "H";
export const LOCCS = "L";

/** PAS 6-28a. */
export const HUDS_STATION = "86010300";

const REGIONAL_OFFICES = [
  "Boston",
  "New York",
  "Philadelphia",
  "Atlanta",
  "Chicago",
  "Fort Worth",
  "Kansas City",
  "Denver",
  "San Francisco",
  "Seattle",
];

export const regions: TableDefinition = {
  name: "regions",
  title: "Regional Office Table (ROT)",
  key: ["region"],
  columns: [
    {
      name: "region",
      about: "Two digits; `HQ` and `LC` stand for Headquarters and LOCCS",
      digits: 2,
      code: "025",
      schema: matching(/^(\d\d|HQ|LC)$/, "two digits"),
    },
    {
      name: "office",
      about: "The first character of its batch numbers",
      digits: 1,
      schema: matching(/^[0-9A-Z]$/, "one letter or digit"),
    },
    { name: "name", about: "Its name", schema: prose(60) },
    {
      name: "station",
      about: "The agency location code of its disbursing station, if the system may pay for it",
      optional: true,
      digits: 8,
      schema: matching(/^\d{8}$/, "eight digits"),
    },
  ],
  contradiction: ({ region, office }) =>
    (region === "HQ") !== (office === HEADQUARTERS) || (region === "LC") !== (office === LOCCS)
      ? "office H belongs to HQ, and office L to LC"
      : undefined,
  defaults: [
    ...REGIONAL_OFFICES.map((name, at) => ({
      region: String(at + 1).padStart(2, "0"),
      office: String((at + 1) % 10),
      name,
    })),
    { region: "HQ", office: HEADQUARTERS, name: "Headquarters", station: HUDS_STATION },
    {
      region: "LC",
      office: LOCCS,
      name: "Line of Credit Control System",
      station: HUDS_STATION,
    },
  ],
};

export const areas: TableDefinition = {
  name: "areas",
  title: "Area Office Table (AOT)",
  key: ["region", "area"],
  columns: [
    {
      name: "region",
      about: "Its region",
      digits: 2,
      code: "025",
      schema: matching(/^\d\d$/, "two digits"),
    },
    {
      name: "area",
      about: "Its number in the region",
      digits: 2,
      code: "119",
      schema: matching(/^[0-9A-Z]{2}$/, "two digits or letters"),
    },
    { name: "name", about: "Its name", schema: prose(120) },
    {
      name: "state",
      about: "The state that its projects count against, for state limitations",
      optional: true,
      digits: 2,
      code: "121",
      schema: matching(/^[A-Z]{2}$/, "two letters"),
    },
  ],
};

export interface Office {
  /** The first character of its batch numbers. */
  readonly code: string;
  readonly region: string;
  readonly name: string;
  readonly station: string | undefined;
}
