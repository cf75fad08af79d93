import type { pasReference } from "@fundline/pas";
import { columnsOf } from "@fundline/shared";
import { bold, code, page, table } from "./markdown.ts";

type Reference = ReturnType<typeof pasReference>;

const FIXED = { meaning: "number and meaning", number: "number only" };

const words = (list = "") => list.split(" ").filter(Boolean).join(", ");

export function tacsPage({ tacs }: Reference): string {
  return page(
    "PAS transaction codes",
    "HUD Handbook 1970.33 REV-2 fixes a TAC's number or meaning only where the last column says so. " +
      "Its Transaction Code Table was not available, so the other TACs, and the lists of fields, are " +
      "our reconstruction. Appendix 4 fixes the [suffixes](../funds-control.md#suffixes).",
    "A sender of `own-region` is a region for its own records, or Headquarters for any. " +
      "The formats are in [pas-cards.md](pas-cards.md), and the fields of a name and address in " +
      "[pas-input.md](../pas-input.md#names-and-addresses).",
    table(
      ["TAC", "Records", "Format", "Needs", "May have", "Suffixes", "Sender", "Handbook fixes"],
      tacs.map(({ tac, title, format, required, optional, inRows, suffixes, sender, handbook }) => [
        handbook ? bold(tac) : tac,
        handbook === "meaning" ? bold(title) : title,
        format,
        words(required),
        words([optional, inRows].filter(Boolean).join(" ")),
        words(suffixes),
        sender ?? "own-region",
        handbook && FIXED[handbook],
      ]),
    ),
    "## Plain words",
    "A spreadsheet row may have one of these in its `tac` column. `award`, `increase`, `reduce` and " +
      "`cancel` take the TAC of the program's last stage. The last two take C, CB or CF for this " +
      "year's obligations, and D, DB or DF for an earlier year's.",
    table(
      ["Word", "TAC", "Records"],
      tacs.flatMap(({ tac, title, words: plain = {} }) =>
        Object.entries(plain).map(([word, suffix]) => [code(word), tac + suffix, title]),
      ),
    ),
    "## Postings",
    "Each pair is debit/credit, in the [accounts](tables.md#accounts) table's numbers; a decrease " +
      "swaps the sides. A name before the pairs is the case in which they apply. A TAC that is not " +
      "here posts through the entries that it generates, names its own accounts, or posts nothing.",
    "The postings are our reading of the U.S. Standard General Ledger. Treasury has not certified them.",
    table(
      ["TAC", "Records", "Postings"],
      tacs.flatMap(({ tac, title, postings }) =>
        postings ? [[tac, title, postings.split(/; ?/).map(code).join("<br>")]] : [],
      ),
    ),
  );
}

const PUNCHED = {
  text: "",
  digits: ", zero-filled",
  cents: ", as zero-filled cents",
  monthDayYear: ", as MMDDYY",
};

export function cardsPage({ header, cards }: Reference): string {
  return page(
    "PAS card layouts",
    "A card has 80 columns, and starts with the batch number in **1-3**, the TAC in **4-6** and the " +
      "modifier in **7-8**. Columns that are not listed must be blank. A field's name is also its " +
      "heading in a spreadsheet, where a text may be as long as its edit allows.",
    "**Bold** columns are fixed by HUD Handbook 1970.33 REV-2, and the rest are our reconstruction. " +
      "Numbered formats are the handbook's; named ones are ours. The last column is the " +
      "[message](messages.md) usually given for a value that fails the edit.",
    `## ${header.name}`,
    `TAC ${header.tacs.join(", ")}. A total that is unreadable or wrong gets message 104.`,
    table(
      ["Columns", "Field", "Holds"],
      header.fields.map(({ field, place }) => [
        columnsOf(place),
        code(field),
        `the batch's total${PUNCHED[place.kind]}`,
      ]),
    ),
    ...cards.flatMap(({ name, tacs, fields }) => [
      `## ${name}`,
      `TAC ${tacs.join(", ")}.`,
      table(
        ["Columns", "Field", "Edit", "Message"],
        fields.map(({ field, place, edit, fixed }) => [
          fixed ? bold(columnsOf(place)) : columnsOf(place),
          code(field),
          edit.expected + PUNCHED[place.kind],
          edit.invalid,
        ]),
      ),
    ]),
  );
}
