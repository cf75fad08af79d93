import { plainAmount } from "@fundline/shared";
import { expect } from "vitest";
import { recordAt } from "../../books/rules/records.ts";
import { movable } from "../../payments/rules/moved-charges.ts";
import { FUND_FORMS } from "./fund-forms.ts";
import { GRANT_FORMS } from "./grant-forms.ts";
import { tryForm } from "./trial.ts";

/** A form of the usual grant or fund, on a scenario's books. */
export function formOf(scenario, name, answers = {}, at = {}) {
  const { from = "H", fund = "0162/X", project = "P1" } = at;
  const { books } = scenario;
  const { offices, programs, funds } = books.tables;
  const desk = { books, office: offices.get(from), program: programs.get("CDB") };
  if (name in FUND_FORMS) return [FUND_FORMS[name]({ ...desk, fund: funds.get(fund) }), desk];
  const grant = {
    ...desk,
    project: recordAt(books.records, { fund, program: "CDB", project }),
    charges: books.payments.made
      .filter((payment) => payment.place.project === project && movable(payment) > 0n)
      .map((payment) => ({ ...payment, amount: movable(payment) })),
    namesakes: [...books.records.values()]
      .map(({ place }) => place)
      .filter((place) => place.project === answers.to_project),
  };
  return [GRANT_FORMS[name](grant), desk];
}

export const asked = (scenario, name, at) =>
  formOf(scenario, name, {}, at)[0].questions.map((question) => question.name);

/** Tries a form. What posts stays in the scenario's books, as if it had been entered. */
export async function fill(scenario, name, answers, at) {
  scenario.books.cycleId++;
  const [form, desk] = formOf(scenario, name, answers, at);
  const trial = await tryForm(form, answers, desk, "a test");
  scenario.deleteWaiting();
  expect(scenario.brokenTiePoints()).toEqual([]);
  return trial;
}

/** What a form came to, as "176F 50.00, 901", or as "refused 067 amount", or as "barred". */
export async function outcome(...given) {
  const { barred, faults, entry } = await fill(...given);
  if (barred) return "barred";
  if (!entry)
    return `refused ${faults.map(({ code, field = "" }) => `${code} ${field}`.trim()).join(", ")}`;
  return entry.rows
    .map(({ tac, modifier, amount }) => tac + modifier + (amount ? ` ${plainAmount(amount)}` : ""))
    .join(", ");
}

export const balancesIn = ({ balances }) =>
  balances.map(({ of, name, before, after }) =>
    [`${of.split(",")[0]}: ${name}`, ...[before, after ?? before].map(plainAmount)].join(" "),
  );
