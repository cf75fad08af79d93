import { describe, expect, test } from "vitest";
import { funded, MEDIA } from "../../scenario.fixture.ts";

describe.each(MEDIA)("on %s", (medium) => {
  test("any transaction fills in a description, and only 190 changes one", () => {
    const books = funded({ medium }).follows(`
      101 100 category_a=01                | posts
      126 100 category_a=02 federal=1      | posts 144
      190 project_name=Pier category_b=B   | posts
      190 project_name=Pier                | posts 061`);
    expect(books.facts()).toEqual({
      category_a: "01",
      category_b: "B",
      federal: "1",
      project_name: "Pier",
    });
    expect(books.given("190 category_a=02").facts().category_a).toBe("02");
  });

  test("a program may need a project described before anything is reserved", () => {
    funded({ medium, program: { requires: "project_name federal" } }).follows(`
      101 100                | posts
      126 100                | refused 296 MISSING
      190 project_name=Pier  | posts
      126 100 federal=3      | refused INVALID
      126 100 federal=2      | posts`);
  });

  test("units come off before a project is cancelled", () => {
    const books = funded({ medium, program: { units: "yes" } }).given("176N 100").follows(`
      195 units=12   | posts
      195R units=5   | posts
      176CF          | refused 298
      195R units=7   | posts
      176CF          | posts`);
    expect(books.balances()).toEqual({});
  });

  test("a category that suits the region, appropriation and metro code passes", () => {
    const category = {
      category_a: "01",
      name: "Entitlement",
      category_b: "A B",
      regions: "05 06",
      appropriations: "0162",
      federal: "1",
    };
    funded({ medium, tables: { categories: [category] } }).follows(`
      101 1 category_a=01 category_b=C federal=2  | refused 031 148
      101 1 category_a=01 category_b=B federal=1  | posts`);
  });

  test.each([
    ["MOD", "IL06-000001-W01", "IL06-000001-A01"],
    ["ABM", "IL06-000001-Z01", "IL06-000001-V01"],
    ["PHA", "IL06-000001-A01", "IL06-000001-B01"],
    ["AIH", "IL06-000001-G01", "IL06-000001-O01"],
    ["ABP", "IL06-000001-B01", "IL06-0000012B01"],
  ])("housing program %s takes %s and not %s", (program, right, wrong) => {
    const programs = [{ program, housing_numbers: "yes", control: "apportionment" }];
    funded({ medium, tables: { programs } }).given("035 5 amount_2=5 amount_3=5").follows(`
      101 1 program=${program} project=${right}  | posts
      101 1 program=${program} project=${wrong}  | refused 115`);
  });
});
