import { expect, test } from "vitest";
import { differences } from "./results.ts";

const paying = (files) => ({
  export: new Map([["ledger", "account\n101000\n"]]),
  "payment file": new Map(Object.entries(files)),
  report: new Map(),
});

test.for([
  [{ a: "H\nE\n" }, []],
  [{}, ["payment file a is missing"]],
  [{ a: "H\nE\n", b: "" }, ["payment file b should not be there"]],
  [{ a: "H\nT\n" }, ["payment file a differs at line 2\n  expected E\n  found    T"]],
  [{ a: "H\nE\nH\nE\n" }, ["payment file a differs at line 3\n  expected (nothing)\n  found    H"]],
])("the payment files %j give the differences %j", ([files, expected]) => {
  expect(differences(paying({ a: "H\nE\n" }), paying(files))).toEqual(expected);
});
