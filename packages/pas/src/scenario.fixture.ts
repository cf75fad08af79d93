import { addDays, bytesOf, monthOf, openInput, plainAmount } from "@fundline/shared";
import { expect } from "vitest";
import { emptyBooks } from "./books/rules/books.ts";
import { recordAt } from "./books/rules/records.ts";
import { wholeBatches } from "./input/control-totals.ts";
import { editChunk } from "./input/edit.ts";
import { enteredLines, splitIntoChunks } from "./input/split.ts";
import { brokenTiePoints } from "./ledger/rules/tie-points.ts";
import { netOfCheck } from "./payments/rules/holds.ts";
import { payAllDue } from "./payments/rules/payment-run.ts";
import { stateOf } from "./payments/rules/payment.ts";
import { correct } from "./recycle/rules/corrections.ts";
import { clear } from "./recycle/rules/recycle-file.ts";
import { toResult } from "./scenario/result.fixture.ts";
import { toCards, toRow, USUAL } from "./scenario/shorthand.fixture.ts";
import { tablesWith } from "./scenario/tables.fixture.ts";
import { RULEBOOK, standardRuleOf } from "./subjects.ts";
import { MISCELLANEOUS_RECEIPTS } from "./tables/appropriations.ts";
import { newItems, retriedItem, retry, takeIn } from "./writer/rules/cycle.ts";

// An agency in memory, driven through the same reading, edits and rules as the real one.
// Transactions are written in the shorthand of scenario/shorthand.fixture.ts.

export const TODAY = "2025-09-15";

/** For `balances`: the records above the usual project. */
export const AREA = { project: "" };
export const REGION = { ...AREA, area: "" };
export const PROGRAM = { ...REGION, region: "" };
export const FUND = { ...PROGRAM, program: "", allotment: "" };

/** Every level funded with the same amount. */
export const funding = (amount, fields = "") =>
  ["010", "020", "030", "040", "080", "082"].map((tac) => `${tac} ${amount} ${fields}`);

/** For `describe.each`: the ways in which `enter` can send its transactions. */
export const MEDIA = ["rows", "cards"];

/** Any other option goes to `tablesWith`. */
export function agency({
  medium = "rows",
  today = TODAY,
  requireControlTotals = false,
  ...options
} = {}) {
  const books = emptyBooks(RULEBOOK, {
    tables: tablesWith(options),
    today,
    openMonth: monthOf(today),
    cycleId: 0,
  });
  let serial = 0;

  function cycle(chunks, senderOffice = null, duplicateOf = undefined) {
    const submissionId = ++books.cycleId;
    const waiting = [...books.recycle.keys()];
    const edited = chunks.map((body) => ({
      body,
      ...editChunk(body, books.tables, books.today, senderOffice),
    }));
    const arrival = {
      submissionId,
      turn: submissionId,
      file: `file-${submissionId}`,
      senderOffice,
      requireControlTotals,
      duplicateOf,
    };
    const batches = wholeBatches(edited.map(({ summary }) => summary));
    const taken = edited.flatMap(({ body, findings }) => [
      ...takeIn(
        books,
        arrival,
        batches,
        newItems(body, findings, books.tables, books.today, arrival),
      ),
    ]);
    const due = [...books.recycle].filter(
      ([key, { cycleId }]) => waiting.includes(key) || cycleId === null,
    );
    const retried = retry(
      books,
      due.map(([, item]) => retriedItem(item, books.tables)),
    );
    const results = taken.filter(({ status }) => status !== "header").map(toResult);
    return Object.defineProperty(results, "released", {
      value: retried.filter(({ status }) => status === "posted").map(toResult),
    });
  }

  const self = {
    books,

    /** One cycle over these transactions, as the rows of one batch. */
    enter(...transactions) {
      const batch = (books.cycleId + 1).toString(36).toUpperCase().padStart(2, "0");
      const entered = transactions
        .flat()
        .map((transaction) =>
          toRow(transaction, batch, { date: books.today, document: `D${++serial}` }),
        );
      const numbers = [...new Set(entered.map((row) => row.batch))];
      if (medium === "rows")
        return cycle([entered.map((row, at) => [at + 2, numbers.indexOf(row.batch) + 1, row])]);
      const cards = numbers.flatMap((number, at) => {
        const own = entered.filter((row) => row.batch === number);
        return toCards(number, own, books.today).map((card) => [at + 1, card]);
      });
      return cycle([cards.map((card, at) => [at + 1, ...card])]);
    },

    /**
     * Checks a table with a cycle to a row: "transaction | posts", with any warnings, or
     * "transaction | refused", with its codes. What is refused must change nothing, and is then
     * deleted. The tie points must hold throughout.
     */
    follows(table) {
      for (const row of table.trim().split("\n")) {
        const [transaction, outcome] = row.split("|").map((cell) => cell.trim());
        const [verb, ...codes] = outcome.split(/\s+/);
        const before = self.state();
        const result = self.when(transaction);
        expect(
          [result.status === "posted" ? "posts" : "refused", ...result.codes.toSorted()],
          `${transaction}: ${JSON.stringify(result.findings)}`,
        ).toEqual([verb, ...codes.toSorted()]);
        if (verb === "refused") expect(self.state()).toEqual(before);
        self.deleteWaiting();
        expect(self.brokenTiePoints(), transaction).toEqual([]);
      }
      return self;
    },

    /** A person releases a result's or a payment's line, and a cycle follows. */
    release({ batch, line }, reason = "It is sound", office = "H") {
      const corrected = correct(books, { batch, line, reason }, office);
      return { ...corrected, released: cycle([]).released };
    },

    /** The daily routine's payments: what goes, as "P1 400.00", and what waits, as "P1 waits". */
    pay() {
      const outcomes = payAllDue(books).filter(({ hold, draft }) => hold ?? draft);
      const lines = outcomes.map(
        ({ check, hold }) =>
          `${check[0].place.project} ${hold ? "waits" : plainAmount(netOfCheck(check))}`,
      );
      return Object.defineProperty(lines, "until", {
        value: outcomes.flatMap(({ hold }) => hold?.until ?? []),
      });
    },

    /** Each payment's document and state, oldest first. */
    payments: () =>
      books.payments.made
        .filter(({ kind }) => kind !== "unmatched")
        .map((payment) => `${payment.document} ${stateOf(payment)}`),

    deleteWaiting() {
      for (const waiting of books.recycle.values()) clear(books, waiting);
    },

    /** A copy of every record and address, and the length of the journal. */
    state: () =>
      structuredClone([
        Object.fromEntries(
          [...books.records].map(([key, { place, balances, facts }]) => [
            key,
            [place, balances, facts],
          ]),
        ),
        books.addresses,
        books.changes.journal.length,
        books.payments.made.length,
        books.payments.moves.length,
      ]),

    /** The recycle file: each transaction's batch, line and codes. */
    waiting: () =>
      [...books.recycle.values()].map(({ batch, line, findings }) =>
        [batch.number, line, ...findings.map(({ code }) => code)].join(" "),
      ),

    facts: (place = {}) => recordAt(books.records, { fund: "0162/X", ...USUAL, ...place }).facts,

    /** One cycle over a file of cards or CSV. `duplicateOf` is the earlier file in which intake saw its bytes. */
    async file(content, senderOffice = null, duplicateOf = undefined) {
      const chunks = [];
      for await (const { body } of splitIntoChunks(
        await enteredLines(await openInput(bytesOf(content))),
        standardRuleOf,
      ))
        chunks.push(body);
      return cycle(chunks, senderOffice, duplicateOf);
    },

    given(...transactions) {
      const refused = self.enter(...transactions).filter(({ status }) => status !== "posted");
      expect(refused.map(({ findings }) => findings)).toEqual([]);
      return self;
    },

    when: (transaction) => self.enter(transaction)[0],

    /** Moves to another processing date, whose month is open. */
    on(day) {
      Object.assign(books, { today: day, openMonth: monthOf(day) });
      return self;
    },

    daysLater: (days) => Object.assign(books, { today: addDays(books.today, days) }) && self,

    /** A record's balances in dollars, without those that are zero. */
    balances(place = {}) {
      const { balances } = recordAt(books.records, { fund: "0162/X", ...USUAL, ...place });
      return Object.fromEntries(
        Object.entries(balances)
          .filter(([, amount]) => amount !== 0n)
          .map(([name, amount]) => [name, plainAmount(amount)]),
      );
    },

    /** Net balances in dollars, debits positive, without those that are zero. */
    ledger(fund = "0162/X") {
      const accounts = [...trialBalance(fund)].filter(([, amount]) => amount !== 0n);
      return Object.fromEntries(
        accounts.map(([account, amount]) => [account, plainAmount(amount)]),
      );
    },

    brokenTiePoints: () =>
      [...books.tables.funds.keys(), MISCELLANEOUS_RECEIPTS].flatMap((fund) =>
        brokenTiePoints(
          fund,
          trialBalance(fund),
          [...books.records.values()].filter(({ place }) => place.fund === fund),
          books.tables,
        ),
      ),
  };

  function trialBalance(fund) {
    const net = new Map();
    for (const { debit, credit, amount } of books.changes.journal.flatMap((row) =>
      row.place.fund === fund ? row.postings : [],
    )) {
      net.set(debit, (net.get(debit) ?? 0n) + amount).set(credit, (net.get(credit) ?? 0n) - amount);
    }
    return net;
  }
  return self;
}

/** An agency with $10,000 at every level, and a payee for project P1. */
export const funded = (options) => agency(options).given(funding("10000"), "701");

export const given = (...transactions) => funded().given(...transactions);
