import { counted, readAmount } from "@fundline/shared";
import { may, type Visitor } from "../../access/visitor.ts";
import type { Opening } from "../../api/begin.ts";
import { csrfField } from "../../markup/forms.ts";
import { type Fragment, html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor } from "../../markup/links.ts";
import { alert } from "../../markup/messages.ts";
import { hint, panel } from "../../markup/panels.ts";
import { count, money, table } from "../../markup/tables.ts";

const FAULTS_SHOWN = 500;

const THINGS: Readonly<Record<string, string>> = {
  appropriations: "fund",
  programs: "program",
  areas: "area",
};

const cents = (plain: string) => readAmount(plain).value;

function verdict(visitor: Visitor, opening: Opening): Fragment {
  const { id, refusal, faults, awards, funds, missing, opened, awaits } = opening;
  if (refusal) return alert("error", `The books cannot be opened: ${refusal}.`);
  if (faults.length > 0)
    return alert(
      "error",
      html`${counted(faults.length, "fault")}. Mend the sheets, and
      ${anchor("/begin", "upload them again")}. The figures leave those rows out.`,
    );
  const added = Object.entries(missing).flatMap(([name, rows]) =>
    rows > 0 ? counted(rows, THINGS[name] ?? name) : [],
  );
  const form = html`
    <form method="post" action="/begin/openings/${id}" class="actions">
      ${csrfField(visitor)}
      <button>Open the books with these figures</button>
      ${anchor("/begin", "Not now")}
    </form>
  `;
  return [
    alert("success", [
      `Every row is sound: ${counted(awards, "award")} in ${counted(funds.length, "fund")}. `,
      added.length > 0 && `Opening adds ${added.join(", ")} to the tables. `,
      "Hold each fund's cash against Treasury's. Books are opened only once.",
    ]),
    !opened && !awaits && may(visitor, "control") && form,
  ];
}

export function openingPage(visitor: Visitor, opening: Opening): Page {
  const { asOf, faults, warnings, funds, trialBalance } = opening;
  const faulty = table("Faulty rows", faults.slice(0, FAULTS_SHOWN), [
    ["Sheet", ({ file }) => file],
    count("Line", ({ line }) => line),
    ["Cause", ({ text }) => text],
  ]);
  const cash = table("Each fund's cash", funds, [
    ["Fund", ({ fund, title }) => [fund, hint(title)]],
    money("Unobligated", (row) => cents(row.unobligated)),
    money("Unpaid", (row) => cents(row.unpaid)),
    money("Cash", (row) => cents(row.cash)),
  ]);
  const accounts = table("Trial balance", trialBalance, [
    ["Account", ({ account, title }) => `${account} ${title}`],
    money("Debit", (row) => cents(row.debit) || undefined),
    money("Credit", (row) => cents(row.credit) || undefined),
  ]);
  return {
    title: `Opening balances as of ${asOf}`,
    trail: may(visitor, "control") ? [["/begin", "Begin the books"]] : [],
    content: [
      warnings.map((warning) => alert("warning", `Note: ${warning}.`)),
      verdict(visitor, opening),
      faults.length > 0 &&
        panel(
          "Faulty rows",
          faulty,
          faults.length > FAULTS_SHOWN && hint(`The first ${FAULTS_SHOWN}`),
        ),
      panel("Cash, to hold against Treasury's", cash),
      panel("The ledger", accounts),
    ],
  };
}
