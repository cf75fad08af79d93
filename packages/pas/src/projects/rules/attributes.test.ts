import { expect, test } from "vitest";
import { funded } from "../../scenario.fixture.ts";

const USUAL = { object_class: "410", park: "5ZD1", defc: "Q" };
const activity = (park, more = {}) => ({ park, aid: "086", main_acct: "0162", ...more });

test("an obligation takes its program's attributes unless its row gives them", () => {
  const books = funded({ program: USUAL }).given("101 100 defc=L", "126 100");
  expect(books.facts()).toEqual({ defc: "L" });
  expect(books.given("153 100 object_class=251").facts()).toMatchObject({
    object_class: "251",
    park: "5ZD1",
    defc: "L",
    funding_source: "D",
  });
});

test("books that do not use them record none", () => {
  expect(Object.keys(funded().given("176N 100").facts())).toEqual(["obligatedIn"]);
});

test("only TAC 190 changes them, and a payment cannot have its own", () => {
  const books = funded({ program: USUAL }).given("176N 100").follows(`
    176F 5 defc=Q            | posts
    176F 5 defc=L            | refused ATTRIBUTE-DIFFERS
    176F 5 funding_source=R  | refused ATTRIBUTE-DIFFERS
    301 5 defc=L             | refused PRESENT
    190 defc=L               | posts
    176F 6                   | posts`);
  expect(books.facts().defc).toBe("L");
});

test("an award that is closed out can still be given them, and nothing else", () => {
  const books = funded().given("176N 100", "301 100", "901").follows(`
    190 fain=B-1 park=5ZD1          | posts
    190 defc=Q project_name=Pier    | refused 288`);
  expect(books.facts()).toMatchObject({ fain: "B-1", park: "5ZD1" });
});

test("until a list is loaded, any well-formed value is taken", () => {
  funded().follows(`
    176N 1 object_class=41.0 defc=ABCD park=A-1 funding_source=X  | refused INVALID INVALID INVALID INVALID
    176N 1 object_class=9999 defc=ZZZ park=ANY funding_source=r   | posts`);
});

test("a loaded list binds the row and the program alike, and a PARK is listed for its account", () => {
  const tables = {
    "object-classes": [{ max_oc_code: "410" }],
    defc: [{ defc_code: "L" }],
    "program-activities": [
      activity("5ZD1"),
      activity("OWNSUB", { sub_acct: "000" }),
      activity("SUB", { sub_acct: "001" }),
      activity("MAIN", { main_acct: "0163" }),
      activity("CHILD", { alloc_xfer_agency: "069" }),
    ],
  };
  funded({ program: USUAL, tables }).follows(`
    176N 1                           | refused NOT-LISTED
    176N 2 defc=L object_class=4101  | posts
    190 object_class=251             | refused NOT-LISTED
    190 object_class=000             | posts
    190 park=SUB                     | refused NOT-LISTED
    190 park=MAIN                    | refused NOT-LISTED
    190 park=CHILD                   | refused NOT-LISTED
    190 park=OWNSUB                  | posts`);
});
