import { column } from "@fundline/shared";
import { expect, test } from "vitest";
import { FORMS, readForm } from "../input/forms.ts";
import { readTransaction } from "../input/transaction.ts";
import { closingCodes, indexClosingCodes } from "../tables/closing-codes.ts";
import { tryDraft } from "./draft.ts";
import { readWhere } from "./query.ts";

const today = "1980-08-29";
const standards = { today, closingCodes: indexClosingCodes(closingCodes.defaults) };
const IN_ERROR = { received: "1980-03-03", state: "ZZ", closing_code: "01" };

const tried = (action, fields, master, form = readForm("930.1A")) =>
  tryDraft(
    { form, fileNumber: `05-80-03-0001-${form.authorities[0]}`, action, fields },
    master,
    standards,
  );

test.for([
  ["A", { received: today, city: " " }, undefined, ""],
  ["A", { received: "1980-08-30", state: "ZZ" }, undefined, "RECEIVED-DATE INVALID-DATA"],
  ["A", { received: today }, IN_ERROR, "99"],
  ["C", { city: "Gary" }, undefined, "87"],
  ["C", { city: "Gary" }, IN_ERROR, ""],
  ["C", { state: "YY" }, IN_ERROR, "INVALID-DATA"],
  ["C", { received: "" }, IN_ERROR, "RECEIVED-DATE"],
  ["C", { referred: "1980-01-01" }, IN_ERROR, ""],
  ["C", { activity: "review" }, IN_ERROR, "NOT-ON-FORM"],
])("a draft %s %o is faulted only for what it brings", ([action, fields, master, codes]) => {
  expect(
    tried(action, fields, master)
      .faults.map(({ code }) => code)
      .join(" "),
  ).toBe(codes);
});

test.for(FORMS)("an empty field blanks each of the $number's", (form) => {
  const each = (value) => Object.fromEntries(form.fields.map((name) => [name, value]));
  const { cells } = tried("C", each(""), each("x"), form);
  const award = form.number === "930.1A" ? { compensation: "0.00" } : {};
  expect(readTransaction({ line: 2, cells }, { today }).given).toEqual({ ...each(""), ...award });
});

test.for([
  ["basis=race", [true, true, false, false]],
  ["basis!=race", [false, false, true, true]],
  ["basis=sex,race", [false, true, false, false]],
])("%s goes by each of a complaint's bases", ([where, found]) => {
  const matches = readWhere(where, [column.text("basis", "")], today);
  expect(["race", "race, sex", "sex", undefined].map((basis) => matches({ basis }))).toEqual(found);
});
