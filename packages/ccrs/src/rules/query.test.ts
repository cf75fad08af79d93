import { column } from "@fundline/shared";
import { expect, test } from "vitest";
import { damaged, resultOrRefusal } from "../../../shared/src/fuzz.fixture.ts";
import { readSort, readWhere } from "./query.ts";

const COLUMNS = [
  column.text("name", ""),
  column.code("region", "", 2),
  column.date("closed", ""),
  column.amount("award", ""),
  column.count("days", ""),
];

const ROWS = [
  { id: 1, name: "Oak and Elm", region: "05", closed: "1980-03-01", award: 900_00n, days: 9 },
  { id: 2, name: "O'Hare Homes", region: "10", closed: "soon", award: 1000_00n, days: 31 },
  { id: 3, name: "oak realty", region: "05", award: "lots", days: 100 },
];

const selected = (where) =>
  ROWS.filter(readWhere(where, COLUMNS, "1980-08-29")).map(({ id }) => id);

test.for([
  ["", [1, 2, 3]],
  ["region=5", [1, 3]],
  ["name = Oak Realty", [3]],
  ["name=O'Hare Homes", [2]],
  ['name="oak and elm"', [1]],
  ["name~OAK AND days>30", [3]],
  ["days=31 or region=05 and days<=9", [1, 2]],
  ["closed>=3/1/80", [1]],
  ["closed is blank", [3]],
  ["closed is not blank and region!=10", [1]],
  ["award>$950", [2]],
  [`name="x'; drop table ccrs.master; --"`, []],
])("where %s", ([where, ids]) => expect(selected(where)).toEqual(ids));

test.for([
  ["1=1", /no field "1"/],
  ["constructor=x", /no field/],
  ["days>many", /whole number/],
  ["closed=02/30/80", /no such date/],
  ["region", /cannot be read/],
  ["name='a'; select 1", /cannot be read/],
])("where %s is refused", ([where, cause]) => expect(() => selected(where)).toThrow(cause));

test.for([
  ["-days", [3, 2, 1]],
  ["region desc, name", [2, 1, 3]],
  ["closed", [3, 1, 2]],
])("sort %s", ([sort, ids]) => {
  expect(ROWS.toSorted(readSort(sort, COLUMNS)).map(({ id }) => id)).toEqual(ids);
});

test("a damaged condition selects rows or is refused", async () => {
  const wheres = damaged(
    "days=31 or region=05 and closed>=3/1/80",
    `name="oak ""and"" elm" or name~'O''Hare' and award>$950`,
    "closed is not blank and name != Oak Realty",
  );
  await resultOrRefusal(wheres, selected, 500);
});

test("a damaged order sorts rows or is refused", async () => {
  const sorted = (sort) => expect(ROWS.toSorted(readSort(sort, COLUMNS))).toHaveLength(3);
  await resultOrRefusal(damaged("-days", "region desc, name, award asc,closed"), sorted, 200);
});
