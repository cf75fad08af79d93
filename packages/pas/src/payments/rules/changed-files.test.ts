import { expect, test } from "vitest";
import { fieldsInDoubt } from "./changed-files.ts";

const primary = { name: "Gary", city: "Gary", bank_account: "1", officer: "Treasurer" };
const payee = (name, city, bank_account) => ({ primary, enteredIn: { name, city, bank_account } });
const PROPOSING = { ...payee(1, 1, 1), proposed: { record: payee(1, 1, 5) } };

test.for([
  ["filed it", payee(5, 5, 5), payee(5, 6, 5), "name bank_account"],
  ["changed its account", payee(1, 1, 5), payee(6, 1, 5), "bank_account"],
  ["changed an account that is entered again", payee(1, 1, 5), payee(1, 1, 6), ""],
  ["changed an account that is deleted", payee(1, 1, 5), { ...payee(1, 1, 5), primary: {} }, ""],
  ["entered none of these fields", payee(1, 1, 1), payee(1, 6, 1), "name bank_account"],
  ["came before turns were kept", { primary }, payee(undefined, 6, 6), "name"],
  ["asked for a change that was approved", PROPOSING, payee(1, 1, 5), "bank_account"],
  ["asked for a change that was rejected", PROPOSING, payee(1, 1, 1), ""],
])("what is in doubt of a payee, where the file of turn 5 %s", ([, then, now, fields]) => {
  expect(fieldsInDoubt(5, then, now).join(" ")).toBe(fields);
});
