import { inquiries } from "@fundline/pas";
import type { Page } from "../../markup/layout.ts";
import { anchor } from "../../markup/links.ts";
import { panel } from "../../markup/panels.ts";
import { table } from "../../markup/tables.ts";
import { FUND_FORM_TITLES, fundFormLink } from "./links.ts";

const NONE = {
  award: "No unexpired fund has been handed down far enough to award from. Distribute funds first.",
  distribute:
    "There is nothing to distribute. A program needs an unexpired fund in the tables, and a region needs funds from Headquarters.",
};

/** For when the page that one came from has more than one fund or program. */
export function sourcesPage(
  form: inquiries.FundFormName,
  sources: readonly inquiries.SourceKey[],
  tables: inquiries.Tables,
): Page {
  const named = (source: inquiries.SourceKey) =>
    `${source.program} in ${inquiries.symbolOf(tables, source.fund)}`;
  const list = table(
    "Programs and funds",
    sources,
    [
      ["Program and fund", (source) => anchor(fundFormLink(source, form), named(source))],
      ["Program's name", ({ program }) => tables.programs.get(program)?.name],
      ["Fund's title", ({ fund }) => tables.funds.get(fund)?.title],
    ],
    NONE[form],
  );
  return {
    title: FUND_FORM_TITLES[form],
    trail: [["/funds", "Funds"]],
    content: panel("Choose the program and fund", list),
  };
}
