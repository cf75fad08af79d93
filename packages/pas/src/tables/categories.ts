import { matching, prose, type TableDefinition } from "@fundline/shared";

/** While this table is empty, any well-formed category passes. */
export const categories: TableDefinition = {
  name: "categories",
  title: "Category codes",
  key: ["category_a"],
  columns: [
    {
      name: "category_a",
      about: "The category, which is also the grant type",
      digits: 2,
      code: "035",
      schema: matching(/^[0-9A-Z]{1,2}$/, "two letters or digits"),
    },
    { name: "name", about: "Its name", schema: prose(60) },
    {
      name: "category_b",
      about: "The category B codes that go with it, with blanks between them; blank for any",
      optional: true,
      digits: 0,
      code: "031",
      schema: matching(/^[0-9A-Z]( [0-9A-Z])*$/, "single letters or digits"),
    },
    {
      name: "regions",
      about: "The regions that may use it; blank for all",
      optional: true,
      digits: 2,
      schema: matching(/^\d\d( \d\d)*$/, "two-digit regions"),
    },
    {
      name: "appropriations",
      about: "The appropriations that it belongs to; blank for all",
      optional: true,
      digits: 4,
      schema: matching(/^[0-9A-Z.-]{4,12}( [0-9A-Z.-]{4,12})*$/, "appropriation numbers"),
    },
    {
      name: "federal",
      about: "The one federal/metro code that goes with it; blank for either",
      optional: true,
      digits: 1,
      schema: matching(/^[12]$/, "1 or 2"),
    },
  ],
};
