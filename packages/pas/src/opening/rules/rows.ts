import {
  type Cents,
  type Day,
  meansNoDate,
  readAmount,
  readDate,
  type Row,
} from "@fundline/shared";
import type { Books, Financial } from "../../books/rules/contract.ts";
import type { Finding } from "../../cards/findings.ts";
import { editTransaction } from "../../input/edit.ts";
import { readTransaction, type Transaction } from "../../input/transaction.ts";
import { closingDate, type Fund, hasClosed } from "../../tables/appropriations.ts";
import { HEADQUARTERS } from "../../tables/offices.ts";
import type { OpeningSheet } from "./sheets.ts";

// A row is read as the transaction that it most resembles, and so has the same edits.

const LARGEST_BALANCE = 10n ** 15n;

export type RowReader = ReturnType<typeof readerOf>;

/** Reads one row's cells, and gathers what is wrong with them in `findings`. */
export function readerOf({ cells }: Row, { decimalComma }: OpeningSheet, books: Books) {
  const findings: Finding[] = [];
  const refuse = (field: string, detail: string): undefined => {
    const found = cells[field];
    findings.push({ code: found ? "INVALID" : "MISSING", field, found: found ?? "", detail });
    return undefined;
  };

  function transaction(tac: string, columns: readonly string[], usual = {}): Transaction {
    const given = columns.flatMap((column) => (cells[column] ? [[column, cells[column]]] : []));
    const row = { batch: `${HEADQUARTERS}00`, tac, ...usual, ...Object.fromEntries(given) };
    const read = readTransaction(row, books.tables, books.today);
    if (!read) throw new Error(`the TAC table has lost ${tac}`);
    const isNew = ({ field }: Finding) => !findings.some((earlier) => earlier.field === field);
    findings.push(...editTransaction(read, books.tables, null).filter(isNew));
    return read;
  }

  return {
    cells,
    findings,
    refuse,
    transaction,
    isSound: () => !findings.some(books.tables.isFatal),

    /** Undefined unless its program and fund are known. */
    financial(tac: string, columns: readonly string[], usual = {}): Financial | undefined {
      const t = transaction(tac, columns, { date: books.today, ...usual });
      return t.program && t.fund ? (t as Financial) : undefined;
    },

    require(...columns: string[]): void {
      for (const column of columns) if (!cells[column]) refuse(column, "every row needs it");
    },

    amount(column: string): Cents | undefined {
      if (!cells[column]) return undefined;
      const { value, problem } = readAmount(cells[column], { decimalComma });
      if (problem !== undefined) return refuse(column, problem);
      if (value < 0n) return refuse(column, "a balance cannot be negative");
      return value < LARGEST_BALANCE ? value : refuse(column, "it is too large");
    },

    date(column: string): Day | undefined {
      if (!cells[column] || meansNoDate(cells[column], books.today)) return undefined;
      const { value, problem } = readDate(cells[column], books.today);
      return problem === undefined ? value : refuse(column, problem);
    },

    refuseIfClosed(fund: Fund): void {
      if (!hasClosed(fund, books.openMonth)) return;
      const detail = `fund ${fund.name} closed on ${closingDate(fund)}, and its balances were cancelled`;
      findings.push({ code: "FUND-CLOSED", field: "fund", detail });
    },
  };
}
