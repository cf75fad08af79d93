import { defaultRows } from "@fundline/shared";
import { expect, test } from "vitest";
import { compileRulebook } from "./books/rules/rulebook.ts";
import { RULEBOOK } from "./subjects.ts";
import { tableDefinitions } from "./tables/tables.ts";

test("every TAC that a person may send has its rule in its own subject", () => {
  const homeless = RULEBOOK.subjects.flatMap(({ tacs, rules, actions }) =>
    tacs.filter(({ rule, sender }) => sender !== "system" && !(rule in { ...rules, ...actions })),
  );
  // The cycle itself reads a group's control card, and applies corrections.
  expect(homeless.map(({ tac }) => tac).toSorted()).toEqual(["310", "801", "802"]);
});

test("a subject's new TAC is in the table with no other change, and cannot take another's number", () => {
  const row = { tac: "777", title: "New", format: "7", rule: "new" };
  const withTac = (tac) =>
    compileRulebook([...RULEBOOK.subjects, { tacs: [{ ...row, tac }], messages: {} }]);
  expect(defaultRows(tableDefinitions(withTac("777"))).tacs.map(({ tac }) => tac)).toContain("777");
  expect(() => withTac("301")).toThrow("two subjects have the TAC 301");
});
