import { matching, prose, type TableDefinition } from "@fundline/shared";

const STATES = `AL Alabama, AK Alaska, AS American Samoa, AZ Arizona, AR Arkansas, CA California,
  CO Colorado, CT Connecticut, DE Delaware, DC District of Columbia, FM Federated States of Micronesia,
  FL Florida, GA Georgia, GU Guam, HI Hawaii, ID Idaho, IL Illinois, IN Indiana, IA Iowa, KS Kansas,
  KY Kentucky, LA Louisiana, ME Maine, MH Marshall Islands, MD Maryland, MA Massachusetts,
  MI Michigan, MN Minnesota, MS Mississippi, MO Missouri, MT Montana, NE Nebraska, NV Nevada,
  NH New Hampshire, NJ New Jersey, NM New Mexico, NY New York, NC North Carolina, ND North Dakota,
  MP Northern Mariana Islands, OH Ohio, OK Oklahoma, OR Oregon, PW Palau, PA Pennsylvania,
  PR Puerto Rico, RI Rhode Island, SC South Carolina, SD South Dakota, TN Tennessee, TX Texas,
  UT Utah, VT Vermont, VI Virgin Islands, VA Virginia, WA Washington, WV West Virginia,
  WI Wisconsin, WY Wyoming`;

const state = {
  name: "state",
  about: "The postal code",
  digits: 2,
  code: "121",
  schema: matching(/^[A-Z]{2}$/, "two letters"),
};

export const states: TableDefinition = {
  name: "states",
  title: "State Name Table (STN)",
  key: ["state"],
  columns: [state, { name: "name", about: "Its name", schema: prose(60) }],
  defaults: STATES.split(/,\s+/).map((entry) => ({
    state: entry.slice(0, 2),
    name: entry.slice(3),
  })),
};

export const localities: TableDefinition = {
  name: "localities",
  title: "Locality file",
  key: ["state", "locality"],
  columns: [
    state,
    {
      name: "locality",
      about: "The locality code",
      digits: 4,
      code: "120",
      schema: matching(/^\d{4}$/, "four digits"),
    },
    { name: "name", about: "The city", schema: prose(60) },
    {
      name: "county",
      about: "The county code",
      optional: true,
      digits: 3,
      schema: matching(/^\d{3}$/, "three digits"),
    },
    {
      name: "smsa",
      about: "The metropolitan area code",
      optional: true,
      digits: 4,
      schema: matching(/^\d{4}$/, "four digits"),
    },
    {
      name: "district",
      about: "The congressional district",
      optional: true,
      digits: 2,
      schema: matching(/^\d\d$/, "two digits"),
    },
  ],
};
