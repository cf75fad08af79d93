import { type Export, selectPages } from "@fundline/platform";
import { type Cells, type Cents, greater, plainAmount, printedCode } from "@fundline/shared";
import { readKey } from "../input/entered.ts";
import { readTransaction } from "../input/transaction.ts";
import { payments } from "../payments/reports/export.ts";
import { STAGES } from "../rules/balances.ts";
import { depthOf } from "../rules/records.ts";
import { readEntries, readOtherBalances, readPostings } from "../store/journal-line.ts";
import { readFunding, type RecordRow } from "../store/records.ts";
import { OLDEST_FIRST, SELECT_WAITING, type WaitingRow } from "../store/recycle.ts";
import { readTables } from "../store/tables.ts";
import { fundColumns } from "../tables/appropriations.ts";
import { messageLines } from "./register-rows.ts";

const projects: Export = {
  columns: [
    "program",
    "year",
    "project",
    "region",
    "area",
    ...STAGES,
    "appropriation",
    "fiscal_year",
    "allotment",
    "project_name",
    "category_a",
    "category_b",
    "federal",
    "units",
    "holdback",
    "fees",
    "receivable",
    "undrawn",
    "closed_on",
  ],
  async *rows(tx) {
    const sql =
      "select * from pas.project where coalesce(facts->>'purgedIn', facts->>'mergedInto') is null order by program, fund, project";
    for await (const rows of selectPages<RecordRow>(tx, sql)) {
      yield rows.map(({ other, facts, ...row }) => {
        const {
          units = 0n,
          holdback = 0n,
          fees = 0n,
          billed = 0n,
          collected = 0n,
          letter_authorized = 0n,
          letter_drawn = 0n,
        } = readOtherBalances(other);
        const { project_name, category_a, category_b, federal, closedOn } = facts ?? {};
        const balances = {
          units: Number(units),
          holdback,
          fees,
          receivable: billed - collected,
          undrawn: letter_authorized - letter_drawn,
        };
        return {
          ...row,
          ...fundColumns(row.fund),
          ...balances,
          project_name,
          category_a,
          category_b,
          federal,
          closed_on: closedOn ?? undefined,
        };
      });
    }
  },
};

/** By a record's depth: the levels that it gives rows for, and their balances. */
const FUNDING_LEVELS = [
  { authorized: "authorized", realized: "realized", apportionment: "apportioned" },
  {},
  { allotment: "allotted" },
  { assignment: "assigned" },
  { subassignment: "subassigned" },
] as const;

function fundingRows(row: RecordRow): Cells[] {
  const { fund, allotment, program, region, area } = row;
  return Object.entries(FUNDING_LEVELS[depthOf(row)] ?? {}).map(([level, name]) => ({
    level,
    ...fundColumns(fund),
    allotment,
    program,
    region,
    area,
    amount: row[name as "authorized"],
  }));
}

const funding: Export = {
  columns: [
    "level",
    "appropriation",
    "year",
    "allotment",
    "program",
    "region",
    "area",
    "amount",
    "fiscal_year",
  ],
  async *rows(tx) {
    const rows = await readFunding(tx);
    const merged = new Set(rows.filter(({ facts }) => facts?.mergedInto).map(({ fund }) => fund));
    yield rows.filter(({ fund }) => !merged.has(fund)).flatMap(fundingRows);
  },
};

const ledger: Export = {
  columns: ["appropriation", "year", "account", "debit", "credit", "fiscal_year", "title"],
  async *rows(tx) {
    const { accounts } = await readTables(tx);
    const sql =
      "select fund, account, sum(debit - credit) as net from pas.ledger group by fund, account order by fund, account";
    for await (const rows of selectPages<{ fund: string; account: string; net: Cents }>(tx, sql)) {
      yield rows.map(({ fund, account, net }) => ({
        ...fundColumns(fund),
        account,
        debit: greater(net, 0n),
        credit: greater(-net, 0n),
        title: accounts.get(account)?.title,
      }));
    }
  },
};

const journal: Export = {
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
  ],
  async *rows(tx) {
    const sql = `
      select seq::text, processed_on, effective_on, month, f.name as file, line, batch, tac, modifier, fund, allotment,
             program, region, area, project, document, schedule, amount, entries, postings, details::text, s.submitted_by
      from pas.journal j join pipeline.submission s on s.id = j.submission_id left join pipeline.file f on f.id = s.file_id
      order by j.seq`;
    for await (const rows of selectPages<{
      fund: string;
      entries: string;
      postings: string;
      file: string | null;
      details: string | null;
    }>(tx, sql)) {
      yield rows.map((row) => ({
        ...row,
        ...fundColumns(row.fund),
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

const recycle: Export = {
  columns: [
    "batch",
    "line",
    "tac",
    "modifier",
    "project",
    "amount",
    "codes",
    "file",
    "arrived_on",
    "program",
    "messages",
  ],
  async *rows(tx) {
    const tables = await readTables(tx);
    for await (const rows of selectPages<WaitingRow>(
      tx,
      `${SELECT_WAITING} where until_turn is null order by ${OLDEST_FIRST}`,
    )) {
      yield rows.map(({ entered, line, findings, file, arrived_on }) => {
        const { program, project, amount } =
          readTransaction(entered, tables, arrived_on)?.values ?? {};
        const codes = [...new Set(findings.map(({ code }) => printedCode(code)))].join(" ");
        return {
          ...readKey(entered),
          line,
          project,
          amount,
          codes,
          file,
          arrived_on,
          program,
          messages: messageLines(findings).replaceAll("\n", " | "),
        };
      });
    }
  },
};

export const EXPORTS = { projects, funding, ledger, journal, recycle, payments };
