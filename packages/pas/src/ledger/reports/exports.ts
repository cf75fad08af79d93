import { selectPages } from "@fundline/platform";
import { type Cents, greater, plainAmount } from "@fundline/shared";
import { readEntries } from "../../books/rules/entries.ts";
import { readPostings } from "../../books/store/journal-line.ts";
import { ASKED_BY, LATER_HANDS, type Touched, touchedBy } from "../../recycle/store/trail.ts";
import type { PasExport } from "../../reports/definition.ts";
import { fundColumns } from "../../tables/appropriations.ts";
import { symbolOf } from "../../tables/tables.ts";

export const ledgerExport: PasExport = {
  columns: ["appropriation", "year", "account", "debit", "credit", "fiscal_year", "title", "fund"],
  async *rows(tx, tables) {
    const { accounts } = tables;
    const sql =
      "select fund, account, sum(debit - credit) as net from pas.ledger group by fund, account order by fund, account";
    for await (const rows of selectPages<{ fund: string; account: string; net: Cents }>(tx, sql)) {
      yield rows.map(({ fund, account, net }) => ({
        ...fundColumns(fund),
        fund: symbolOf(tables, fund),
        account,
        debit: greater(net, 0n),
        credit: greater(-net, 0n),
        title: accounts.get(account)?.title,
      }));
    }
  },
};

export const journalExport: PasExport = {
  columns: [
    "seq",
    "processed_on",
    "effective_on",
    "month",
    "file",
    "line",
    "batch",
    "tac",
    "modifier",
    "appropriation",
    "year",
    "fiscal_year",
    "allotment",
    "program",
    "region",
    "area",
    "project",
    "document",
    "schedule",
    "amount",
    "entries",
    "postings",
    "details",
    "submitted_by",
    "fund",
    "touched_by",
  ],
  async *rows(tx, tables) {
    const sql = `
      select seq::text, processed_on, effective_on, month, f.name as file, line, batch, tac, modifier, fund, allotment,
             program, region, area, project, document, schedule, amount, entries, postings, details::text, s.submitted_by,
             ${ASKED_BY} as "askedBy", h.hands
      from pas.journal j join pipeline.submission s on s.id = j.submission_id left join pipeline.file f on f.id = s.file_id
        left join ${LATER_HANDS} h using (submission_id, line)
      order by j.seq`;
    for await (const rows of selectPages<
      {
        fund: string;
        entries: string;
        postings: string;
        file: string | null;
        details: string | null;
        submitted_by: string;
      } & Pick<Touched, "askedBy" | "hands">
    >(tx, sql)) {
      yield rows.map(({ askedBy, hands, ...row }) => ({
        ...row,
        touched_by: touchedBy({ submittedBy: row.submitted_by, askedBy, hands })
          .map(({ name, did }) => `${name} (${did})`)
          .join("; "),
        ...fundColumns(row.fund),
        fund: symbolOf(tables, row.fund),
        file: row.file ?? "",
        details: row.details ?? "",
        entries: readEntries(row.entries)
          .map(({ tac, amount }) => `${tac} ${plainAmount(amount)}`)
          .join("; "),
        postings: readPostings(row.postings)
          .map(({ debit, credit, amount }) => `${debit}/${credit} ${plainAmount(amount)}`)
          .join("; "),
      }));
    }
  },
};
