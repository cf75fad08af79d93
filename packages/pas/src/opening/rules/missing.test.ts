import { defaultRows } from "@fundline/shared";
import { expect, test } from "vitest";
import { agency } from "../../scenario.fixture.ts";
import { appropriations } from "../../tables/appropriations.ts";
import { missingRows } from "./missing.ts";

test("a new fund takes its title from the funds sheet, whatever names its awards give", () => {
  const fund = "086-X-0999-000";
  const award = {
    fund,
    program: "NEW",
    program_name: "New",
    region: "05",
    area: "01",
    area_name: "Town",
  };
  const sheets = {
    funds: { rows: [{ line: 2, cells: { fund, title: "New Fund" } }] },
    awards: { rows: [{ line: 2, cells: award }] },
  };
  const { tables } = agency().books;
  const missing = missingRows(sheets, tables, defaultRows([appropriations]), "2025-10-01");
  expect([...missing.get(appropriations).values()]).toMatchObject([{ title: "New Fund" }]);
});
