import { type Connection, select, selectPages } from "@fundline/platform";
import type { Cents, Day, Month } from "@fundline/shared";
import { readPostings } from "../../books/store/journal-line.ts";
import { readClosedPeriods } from "../../books/store/periods.ts";
import { ACCOUNTS, closedAt } from "../../books/store/totals.ts";
import type { PasTextExport } from "../../reports/definition.ts";
import { symbolOf, type Tables } from "../../tables/tables.ts";
import {
  assertion,
  closeHeading,
  declaration,
  PREAMBLE,
  transaction,
} from "../rules/plain-text.ts";

type Code = "seq" | "tac" | "modifier" | "fund" | "program" | "project" | "document" | "batch";

interface Row extends Record<Code | "postings", string> {
  readonly month: Month;
  readonly effective_on: Day;
  readonly line: number;
  readonly file: string | null;
}

async function* entries(tx: Connection, tables: Tables, after: bigint, through?: bigint) {
  const pages = selectPages<Row>(
    tx,
    `select seq::text, month, effective_on, tac, modifier, fund, program, project, document, batch, line, postings, f.name as file
     from pas.journal j join pipeline.submission s on s.id = j.submission_id left join pipeline.file f on f.id = s.file_id
     where seq > ${after} ${through === undefined ? "" : `and seq <= ${through}`} and postings <> '' order by j.seq`,
    [],
    1000,
  );
  for await (const rows of pages) {
    const texts = rows.map(({ tac, program, project, document, batch, file, line, ...row }) =>
      transaction({
        seq: row.seq,
        period: row.month,
        effectiveOn: row.effective_on,
        description: `${tac}${row.modifier} ${tables.tacs.get(tac)?.title ?? ""}`.trim(),
        fund: symbolOf(tables, row.fund),
        postings: readPostings(row.postings),
        tags: { program, project, document, batch, file: file ?? "", line: line ? `${line}` : "" },
      }),
    );
    yield texts.join("");
  }
}

/** The assertions are the balances that each close stored, so hledger checks those against the journal. */
export const hledgerExport: PasTextExport = {
  about: "The ledger as a plain-text journal, with a balance assertion at each close",
  async *text(tx, tables) {
    const accounts = await select<{ fund: string; account: string }>(
      tx,
      "select distinct fund, account from pas.ledger order by fund, account",
    );
    yield PREAMBLE;
    yield accounts
      .map(({ fund, account }) =>
        declaration(symbolOf(tables, fund), account, tables.accounts.get(account)),
      )
      .join("");

    let written = 0n;
    for (const { period, lastSeq } of await readClosedPeriods(tx)) {
      yield* entries(tx, tables, written, lastSeq);
      written = lastSeq;
      const balances = await select<{ fund: string; account: string; net: Cents }>(
        tx,
        `select fund, account, sum(debit - credit) as net from ${closedAt(ACCOUNTS, period)} a
         group by fund, account order by fund, account`,
      );
      const lines = balances.map(({ fund, account, net }) =>
        assertion(symbolOf(tables, fund), account, net),
      );
      yield closeHeading(period) + lines.join("");
    }
    yield* entries(tx, tables, written);
  },
};
